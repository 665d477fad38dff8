# SPDX-License-Identifier: MIT
"""Runs one part of a file of tests: those that are marked @no_guest, or the others.

usage: python3 -m harness.part guest|no-guest FILE
"""
import importlib
import sys
import unittest
from collections.abc import Iterator
from pathlib import Path


def each(suite: unittest.TestSuite) -> Iterator[unittest.TestCase]:
    for test in suite:
        yield from each(test) if isinstance(test, unittest.TestSuite) else [test]


def is_marked(test: unittest.TestCase) -> bool:
    return hasattr(test, "no_guest") or hasattr(getattr(test, test.id().rpartition(".")[2]), "no_guest")


def main() -> int:
    marked, file = {"guest": False, "no-guest": True}[sys.argv[1]], Path(sys.argv[2])
    sys.path.insert(0, str(file.parent))
    suite = unittest.defaultTestLoader.loadTestsFromModule(importlib.import_module(file.stem))
    tests = [test for test in each(suite) if is_marked(test) == marked]
    return int(not tests or not unittest.TextTestRunner(verbosity=2).run(unittest.TestSuite(tests)).wasSuccessful())


if __name__ == "__main__":
    sys.exit(main())
