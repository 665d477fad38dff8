#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Runs clang-tidy on each source of a build, except those that have passed with the same contents before."""
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path
from typing import NamedTuple

TOP = Path(__file__).resolve().parents[1]


@cache
def includes(file: Path) -> frozenset[Path]:
    """The file, and the project's headers that it reaches."""
    found = {file}
    for name in re.findall(r'^#include "(.+)"', file.read_text(), re.MULTILINE):
        for folder in (TOP / "userspace", TOP / "tests", file.parent):
            if (folder / name).exists():
                found |= includes(folder / name)
    return frozenset(found)


def sources(file: Path) -> list[Path]:
    """What a translation unit is made of: CMake's unity files only include others."""
    if file.parent.name != "Unity":
        return [file.resolve()]
    names = re.findall(r'^#include "(.+)"', file.read_text(), re.MULTILINE)
    if not names:
        raise SystemExit(f"{file} names no source")
    return [Path(name).resolve() for name in names]


class Unit(NamedTuple):
    files: list[Path]
    flags: list[str]


def read_units(build: Path) -> list[Unit]:
    units = []
    for entry in json.loads((build / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        files = [file for file in sources(Path(entry["file"])) if not file.is_relative_to(build)]
        if files:
            units.append(Unit(files, [f"-iquote{files[0].parent}", *words[1:words.index("-o")]]))
    return units


def is_library(unit: Unit) -> bool:
    """Not a program's own code, and not the files whose macros (X11's, fmt's) would reach the others."""
    folder = unit.files[0].parent
    return (folder.parent == TOP / "userspace" and not (folder / "main.cpp").exists() and folder.name != "view" and
            unit.files[0].name != "fmt.cpp")


def is_test(unit: Unit) -> bool:
    return unit.files[0].is_relative_to(TOP / "tests")


def merged(units: list[Unit]) -> Unit:
    # One target's names shadow nothing in another.
    return Unit([file for unit in units for file in unit.files],
                [flag for unit in units for flag in unit.flags] + ["-Wno-shadow"])


def run_tidy(files: list[Path], flags: list[str]) -> bool:
    # Pasted together and not included, since some checks look only at the main file.
    lines = [(f"{file}:{number}", line) for file in files for number, line in enumerate(file.read_text().split("\n"), 1)]
    with tempfile.NamedTemporaryFile("w", suffix=".cpp", encoding="utf-8") as pasted:
        pasted.writelines(line + "\n" for _, line in lines)
        pasted.flush()
        done = subprocess.run(["clang-tidy", "--quiet", f"--config-file={TOP}/.clang-tidy", pasted.name, "--", *flags],
                              capture_output=True, text=True, check=False)
    findings = re.sub(re.escape(pasted.name) + r":(\d+)", lambda place: lines[int(place[1]) - 1][0],
                      done.stdout + (done.stderr if done.returncode else ""))
    print(f"clang-tidy {files[0].relative_to(TOP)} and {len(files) - 1} more\n{findings}", end="", flush=True)
    return done.returncode == 0


def main() -> int:
    build, passed = Path(sys.argv[1]).resolve(), Path(sys.argv[2])
    passed.mkdir(parents=True, exist_ok=True)
    settings = subprocess.check_output(["clang-tidy", "--version"]).split(b"Host CPU")[0]
    settings += (TOP / ".clang-tidy").read_bytes()

    def check(unit: Unit) -> bool:
        contents = b"".join(path.read_bytes() for path in sorted({path for file in unit.files for path in includes(file)}))
        mark = passed / hashlib.sha256(settings + contents).hexdigest()
        if not mark.exists() and run_tidy(*unit):
            mark.touch()
        return mark.exists()

    # Most of a run goes into the standard headers, so the libraries share one, as do the tests. Those take longest.
    units = read_units(build)
    groups = [[unit for unit in units if belongs(unit)] for belongs in (is_library, is_test)]
    if not all(groups):
        raise SystemExit(f"{build} is no build of panelkit with its tests")
    others = [unit for unit in units if not is_library(unit) and not is_test(unit)]
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        results = list(pool.map(check, [*map(merged, groups), *others]))
    return int(not all(results))


if __name__ == "__main__":
    sys.exit(main())
