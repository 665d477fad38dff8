#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Boots mainline 6.12's panel drivers, unmodified, each on the board that 'panelsim init' writes for it, and compares
with the known results. A subject is a compatible, and one that is not listed must pass without a warning.
"""
import re
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from results import Found, Survey, has, kernel_source, results_of, table

SIMPLE, DSI = "panel-simple, LVDS and DPI", "DSI drivers"
# A driver that fails so may be written for another host than the one on its starting board.
DEPEND_ON_THE_HOST = {"fail bus.lost", "fail bus.mode", "fail bus.te"}


def compatibles(source: str) -> list[str]:
    return re.findall(r'\.compatible\s*=\s*"([^"]+)"', source)


def find_subjects() -> dict[str, str]:
    """The group of each."""
    folder = kernel_source() / "drivers/gpu/drm/panel"
    platform, _, dsi = (folder / "panel-simple.c").read_text().partition("dsi_of_match[]")
    subjects = dict.fromkeys(compatibles(platform), SIMPLE)
    for file in sorted(folder.glob("*.c")):
        source = dsi if file.stem == "panel-simple" else file.read_text()
        if "mipi_dsi_driver" in source:
            subjects[compatibles(source)[0]] = DSI
    return subjects


def results_for(survey: Survey, compatible: str) -> set[str]:
    name = re.sub(r"[^a-z0-9.-]", "-", compatible.lower())
    folder = survey.out / name
    shutil.rmtree(folder, ignore_errors=True)
    code, _ = survey.panelsim("init", compatible, "--board-only", "--name", name, "--out", folder)
    if code:
        return {f"init exits {code}"}

    run: list[str | Path] = ["run", "--dts", folder / f"{name}.dts", "--steps", "blank,unbind", "--json"]
    results = results_of(*survey.panelsim(*run, "--out", folder))
    if results & DEPEND_ON_THE_HOST:
        _, report = survey.panelsim(*run, "--host", "all", "--jobs", "1", "--out", folder / "hosts")
        results |= {f"through on {board['host']}" for board in report.get("boards", [])
                    if board["verdict"] in ("pass", "warn")}
    return results


def is_through(results: set[str]) -> bool:
    return has(results, "through") or not (has(results, "exit") or has(results, "init"))


def summary(groups: dict[str, str], found: Found) -> str:
    rows = []
    for group in (SIMPLE, DSI):
        tried = [results for subject, results in found.items() if groups[subject] == group]
        through = list(filter(is_through, tried))
        rows.append([group, len(tried), len(through), sum(has(results, "warn") for results in through)])
    return table(["group", "tried", "through", "of those, with a warning"], rows)


def main() -> int:
    survey = Survey(__doc__, "COMPATIBLE", "known-drivers.toml")
    groups = find_subjects()
    chosen = survey.chosen(groups)
    found: Found = {}
    with ThreadPoolExecutor(survey.options.jobs) as pool:
        for subject, results in zip(chosen, pool.map(lambda subject: results_for(survey, subject), chosen)):
            found[subject] = results
            print(f"[{len(found)}/{len(chosen)}] {subject}: {', '.join(sorted(results)) or 'through'}", file=sys.stderr)
    return survey.finish("survey", summary(groups, found), found, groups)


if __name__ == "__main__":
    sys.exit(main())
