# SPDX-License-Identifier: MIT
"""Breaks a copy of the drivers, or a board, and expects panelsim to name the fault."""
import re
import shutil
from dataclasses import dataclass

from harness import TOP, soak
from harness.panelsim import PanelsimTest, source_at


@dataclass
class Mutant:
    name: str
    board: str
    check: str
    # Each edit is a file under drivers/panel, the text that it holds once, and what takes its place.
    edits: tuple = ()
    dts: str = ""
    words: tuple = ()
    steps: str = "first-light"
    # A broken rule that is only assumed is a warning, which --strict makes fatal.
    status: str = "fail"
    # Where a call is to blame: some of the text of the line that the finding names.
    at: str = ""


def edit(file, old, new):
    return ((file, old, new),)


def redefine(file, name, value):
    """Gives a #define another value, and comments the old one out."""
    return edit(file, f"#define {name}\t", f"#define {name} {value} // ")


class MutantTest(PanelsimTest):
    def mutated_drivers(self, edits):
        copy = self.tmp / "drivers"
        shutil.copytree(TOP / "drivers", copy / "drivers", ignore=shutil.ignore_patterns("sim", "*.o", "*.ko"))
        shutil.copy(TOP / "Kbuild", copy)
        for file, old, new in edits:
            path = copy / "drivers/panel" / file
            text = path.read_text()
            self.assertEqual(text.count(old), 1, f"{file} must hold this once: {old}")
            path.write_text(text.replace(old, new))
        return ["--driver", copy]

    def catch(self, mutant):
        arguments = self.variant(mutant.board, mutant.dts)
        if mutant.edits:
            arguments += self.mutated_drivers(mutant.edits)
        run = self.run_boards(*arguments, "--strict", "--steps", mutant.steps)
        self.assertEqual(run.code, 1, run)
        self.assert_caught(run, mutant.check, *mutant.words, status=mutant.status)
        if mutant.at:
            location = run.check(mutant.check)["location"]
            self.assertIn(mutant.at, source_at(location))
            self.assertTrue(location["file"].startswith(str(self.tmp if mutant.edits else TOP)), location)


def test_case(name, mutants):
    """A TestCase with one test for each mutant. 'make test' runs every third, and 'make soak' all."""
    def label(mutant):
        """Tests run in the order of their names, and those of one file rebuild least one after another."""
        return re.sub(r"\W", "_", f"test_{mutant.edits[0][0] if mutant.edits else 'board'}_{mutant.name}")

    tests = {label(mutant): lambda self, mutant=mutant: self.catch(mutant) for mutant in mutants}
    assert len(tests) == len(mutants), "two mutants share a name"
    tests = {key: soak(test) if number % 3 else test for number, (key, test) in enumerate(tests.items())}
    return type(name, (MutantTest,), tests)
