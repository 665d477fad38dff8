#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Compares the folders of two surveys: in each run the verdict, and the id and status of every check, passes included.

Exits 1 if they differ.
"""
import argparse
import json
import sys
from collections import Counter, defaultdict
from pathlib import Path


def statuses(path: Path) -> Counter[str]:
    report = json.loads(path.read_text())
    return Counter([f"verdict {report['verdict']}",
                    *(f"{check['status']} {check['id']}" + " (inconclusive)" * bool(check.get("inconclusive"))
                      for check in report["checks"])])


def differences(old: Path, new: Path) -> dict[str, list[str]]:
    """The subjects' folders, by what has gone from them (-) and what has come (+)."""
    found = defaultdict(list)
    for name, what in (("derived.dts", "a derived board"), ("results.json", "a run")):
        before, after = ({path.parent.relative_to(top) for path in top.rglob(name)} for top in (old, new))
        for folder in sorted(before ^ after):
            found[f"{'-' if folder in before else '+'} {what}"].append(str(folder))
    for folder in sorted(before & after):
        was, now = (statuses(top / folder / "results.json") for top in (old, new))
        for change in [f"- {line}" for line in was - now] + [f"+ {line}" for line in now - was]:
            found[change].append(str(folder))
    return found


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs=2, type=Path, metavar="FOLDER", help="the old survey's, and the new one's")
    folders = parser.parse_args().folders
    runs = [len(list(folder.rglob("results.json"))) for folder in folders]
    if not all(runs):
        parser.error(f"{folders[runs.index(0)]} holds no run")
    found = differences(*folders)
    for change in sorted(found, key=lambda change: change.split()[::-1]):
        print(f"{change}, {len(found[change])} times: {' '.join(found[change])}")
    print(f"{runs[0]} and {runs[1]} runs; {len({folder for some in found.values() for folder in some})} folders differ")
    return int(bool(found))


if __name__ == "__main__":
    sys.exit(main())
