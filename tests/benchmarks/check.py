#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Times 'make check' beside 'make test', both with nothing left to build. Run it on an idle host.

usage: check.py [BUILD_DIR]
"""
import os
import subprocess
import sys
import time
from pathlib import Path

TOP = Path(__file__).resolve().parents[2]
BUILD = Path(sys.argv[1] if len(sys.argv) > 1 else TOP / "build").resolve()


def seconds(target: str) -> float:
    log = BUILD / f"bench/make-{target}.log"
    log.parent.mkdir(parents=True, exist_ok=True)
    start = time.perf_counter()
    with log.open("w") as file:
        done = subprocess.run(["make", "-C", TOP, target, f"BUILD={BUILD}"], stdin=subprocess.DEVNULL, stdout=file,
                              stderr=file, check=False)
    if done.returncode:
        sys.exit(f"make {target} failed, so there is nothing to compare: see {log}")
    return time.perf_counter() - start


def main() -> None:
    print(f"\nBy the clock, on {len(os.sched_getaffinity(0))} cores; once each, after a 'make test' that fills the caches:",
          flush=True)
    seconds("test")
    check, test = seconds("check"), seconds("test")
    print(f"  make check {check:.0f} s, make test {test:.0f} s: {check / test:.1%}")


if __name__ == "__main__":
    main()
