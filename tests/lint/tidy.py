#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Runs clang-tidy on each source of a build, except those that have passed with the same contents before.

usage: tidy.py BUILD FOLDER_FOR_THE_PASSES
"""
import hashlib
import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

TOP = Path(__file__).resolve().parents[2]
ROOMS = [*(TOP / "userspace").iterdir(), TOP / "tests"]


@cache
def includes(file: Path) -> frozenset[Path]:
    """The file, and the project's headers that it may reach."""
    found = {file}
    for name in re.findall(r'^#include "(.+)"', file.read_text(), re.MULTILINE):
        for room in ROOMS:
            if (room / name).exists():
                found |= includes(room / name)
    return frozenset(found)


def main() -> int:
    build, passed = Path(sys.argv[1]).resolve(), Path(sys.argv[2])
    passed.mkdir(parents=True, exist_ok=True)
    settings = subprocess.check_output(["clang-tidy", "--version"]).split(b"Host CPU")[0]
    settings += (TOP / ".clang-tidy").read_bytes()

    def check(file: Path) -> bool:
        mark = passed / hashlib.sha256(settings + b"".join(path.read_bytes() for path in sorted(includes(file)))).hexdigest()
        if mark.exists():
            return True
        done = subprocess.run(["clang-tidy", "--quiet", "-p", build, file], capture_output=True, text=True, check=False)
        if done.returncode:
            print(done.stdout + done.stderr, end="", flush=True)
            return False
        mark.touch()
        return True

    files = {Path(entry["file"]).resolve() for entry in json.loads((build / "compile_commands.json").read_text())}
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        return int(not all(list(pool.map(check, sorted(file for file in files if not file.is_relative_to(build))))))


if __name__ == "__main__":
    sys.exit(main())
