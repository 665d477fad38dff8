# SPDX-License-Identifier: MIT
"""What both parts of the survey share: their options, the results of a run, and the comparison with their lists."""
import argparse
import json
import os
import subprocess
import sys
from collections.abc import Collection, Iterable, Sequence
from pathlib import Path
from typing import Any

TOP = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(TOP / "tests"))
from harness import KERNELS  # noqa: E402
from harness.known import Known, conclusion, differences, read_known  # noqa: E402

# The results of each subject.
Found = dict[str, set[str]]


def kernel_source() -> Path:
    return Path(subprocess.check_output([KERNELS / "kernel.sh", "--source", "6.12"], text=True).strip())


def table(titles: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    return "".join("| " + " | ".join(map(str, row)) + " |\n" for row in [titles, ["---"] * len(titles), *rows])


def has(results: set[str], status: str) -> bool:
    return any(result.split()[0] == status for result in results)


def results_of(exit_code: int, report: dict[str, Any]) -> set[str]:
    """The exit code unless it is 0, and each check that failed, warned or was inconclusive."""
    statuses = {("inconclusive" if check.get("inconclusive") else check["status"], check["id"])
                for check in report.get("checks", [])}
    results = {f"{status} {name}" for status, name in statuses if status not in ("pass", "skip")}
    return results | {f"exit {exit_code}"} if exit_code else results


class Survey:
    """One part of the survey, as its command line asks for it."""

    def __init__(self, description: str | None, subject: str, known: str) -> None:
        self.parser = argparse.ArgumentParser(description=description)
        add = self.parser.add_argument
        add("--panelsim", type=Path, default=TOP / "build/bin/panelsim")
        add("--out", type=Path, default=TOP / "build/survey")
        add("--jobs", type=int, default=len(os.sched_getaffinity(0)))
        add("--known", type=Path, default=TOP / "tests/survey" / known, help="the list of known results")
        add("--report-only", action="store_true", help="exit 0 even if the results differ from the list")
        add("only", nargs="*", metavar=subject, help="a sample")
        self.options = self.parser.parse_args()
        self.out: Path = self.options.out
        try:
            self.known: list[Known] = read_known(self.options.known)
        except ValueError as error:
            self.parser.error(str(error))

    def chosen(self, names: Collection[str]) -> list[str]:
        if unknown := set(self.options.only) - set(names):
            self.parser.error(f"not in the survey: {' '.join(sorted(unknown))}")
        return list(self.options.only or names)

    def panelsim(self, *arguments: str | Path) -> tuple[int, dict[str, Any]]:
        """The exit code, and the JSON if that was asked for."""
        done = subprocess.run([self.options.panelsim, *arguments], stdin=subprocess.DEVNULL, capture_output=True, text=True,
                              errors="replace", check=False)
        return done.returncode, json.loads(done.stdout) if "--json" in arguments and done.stdout else {}

    def finish(self, name: str, summary: str, found: Found, existing: Collection[str]) -> int:
        """Writes NAME.md and NAME.json, and returns the exit code."""
        rows = []
        for entry in self.known:
            if subjects := [s for s in entry.subjects if found.get(s, set()).issuperset(entry.results)]:
                rows.append([entry.whose, entry.reason, ", ".join(entry.results), len(subjects), subjects[0]])
        lines = differences(self.known, found, existing)
        text = "\n".join([summary, table(["whose", "reason", "results", "how many", "such as"], rows),
                          conclusion(lines, self.options.known), ""])
        (self.out / f"{name}.md").write_text(text)
        (self.out / f"{name}.json").write_text(json.dumps({s: sorted(found[s]) for s in sorted(found)}, indent=1))
        print(text, end="")
        return int(bool(lines) and not self.options.report_only)
