# SPDX-License-Identifier: MIT
"""panelctl explain, and that an id which is not declared does not compile."""

import json
import shlex
import subprocess
import unittest

from harness import BIN
from harness.panelctl import TestCase


class Explain(TestCase):
    def test_one_check(self):
        text = self.run_ok("explain", "bus.lost").stdout
        for part in ("bus.lost: The DSI host is up", "prepare_prev_first", "cannot pass in a recording", "no picture check"):
            self.assertIn(part, text)

    def test_a_rule_of_a_spec_is_explained_by_its_family(self):
        self.assertIn("sequence.*: The spec's rule", self.run_ok("explain", "sequence.t3").stdout)

    def test_a_group_and_all(self):
        group = [c["id"] for c in json.loads(self.run_ok("explain", "touch", "--json").stdout)["checks"]]
        self.assertIn("touch.jumps", group)
        self.assertEqual({name.split(".")[0] for name in group}, {"touch"})
        self.assertGreater(len(self.run_ok("explain").stdout.splitlines()), 140)

    def test_a_misspelt_id(self):
        self.assertIn("did you mean 'kernel.log'", self.run_ok("explain", "kernel.lgo", code=2).stderr)
        self.assertIn("see timing.clock", self.run_ok("explain", "timing.clok").stderr)

    def test_only_a_declared_id_compiles(self):
        entries = json.loads((BIN.parent / "compile_commands.json").read_text())
        words = shlex.split(next(e["command"] for e in entries if "/pk_core.dir/" in e["command"]))

        def compile_id(name):
            source = f'#include "check/catalogue.h"\nvoid use(panelkit::CheckId);\nvoid f() {{ use("{name}"); }}\n'
            return subprocess.run([*words[:words.index("-o")], "-fsyntax-only", "-x", "c++", "-"], input=source, text=True,
                                  capture_output=True, cwd=BIN.parent, check=False)

        self.assertEqual(compile_id("bus.lost").returncode, 0)
        refused = compile_id("bus.lots")
        self.assertNotEqual(refused.returncode, 0)
        self.assertIn("this_id_is_not_declared", refused.stderr)


if __name__ == "__main__":
    unittest.main()
