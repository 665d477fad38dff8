# SPDX-License-Identifier: MIT
"""The reviewed lists of known results, with which the survey and the mutants are compared.

A list is TOML. Each [[known]] says that all of its `subjects` have all of its `results`, whose doing that is, and why.
A subject may stand in several of them. Results are made of ids, statuses and exit codes, and never of messages.
"""
import tomllib
from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Known:
    results: list[str]
    whose: str
    reason: str
    subjects: list[str]


def read_known(path: Path) -> list[Known]:
    try:
        entries = [Known(**entry) for entry in tomllib.loads(path.read_text()).get("known", [])]
    except (OSError, TypeError, tomllib.TOMLDecodeError) as error:
        raise ValueError(f"{path}: {error}") from error
    for number, entry in enumerate(entries, 1):
        if not all(vars(entry).values()) or not all(isinstance(part, list) for part in (entry.results, entry.subjects)):
            raise ValueError(f"{path}: entry {number} needs a list of results, a list of subjects, whose and a reason")
    return entries


def expected(known: list[Known]) -> dict[str, set[str]]:
    results = defaultdict(set)
    for entry in known:
        for subject in entry.subjects:
            results[subject].update(entry.results)
    return dict(results)


def differences(known: list[Known], found: Mapping[str, Collection[str]], existing: Collection[str]) -> list[str]:
    """A line for each result that is not listed, each that is listed and did not come, and each subject that is gone.

    `found` has the subjects that ran, which may be a sample of those `existing`.
    """
    listed = expected(known)
    lines = [f"{subject}: it is listed, and no longer exists" for subject in listed if subject not in existing]
    for subject, results in found.items():
        wanted = listed.get(subject, set())
        lines += [f"{subject}: '{result}' is not listed" for result in set(results) - wanted]
        lines += [f"{subject}: '{result}' is listed, and did not come" for result in wanted - set(results)]
    return sorted(lines)


def conclusion(lines: list[str], path: Path) -> str:
    if not lines:
        return f"The results are those of {path.name}."
    return "\n".join([f"The results differ from {path}. Mend the fault, or review the result and edit the list:", "",
                      *(f"- {line}" for line in lines)])
