# SPDX-License-Identifier: MIT
"""Debian's modetest, unmodified, on one board for each interface, and in 'make soak' on every board."""
import unittest

from harness import SOAK
from harness.panelsim import PanelsimTest, Record, boards

SAMPLE = ("atm1010l1", "pv13904py24g-dsi", "pv13904py24g-spi", "pv035hv-rgb18", "pv035hv-spi3", "pv035hv-8080-18")

# modetest prints a rate every 60 flips. The pipe holds it up for as long as its input stays open.
SCRIPT = r"""
driver=$(sed -n '1s/ .*//p' /sys/kernel/debug/dri/0/name)
modetest -M $driver -c > /dev/null
connector=$(echo /sys/class/drm/card0-*)
mode=$(head -n 1 $connector/modes)
{ sleep %s; echo "look name=modetest" > /dev/panelsim; sleep %s; } |
    modetest -M $driver -s ${connector#*card0-}:$mode -v
"""


class Modetest(PanelsimTest):
    def test_sets_a_mode_and_flips(self):
        for board in boards() if SOAK else SAMPLE:
            with self.subTest(board):
                by_commands = "spi" in board or "8080" in board
                # Time for a few frames. An 8080 bus keeps the CPU busy for all of it.
                lit = 0.6 if board.endswith(("8080-16", "8080-18")) else 1.5
                done = self.exec(board, SCRIPT % (lit, 0 if by_commands else 1))
                self.assertEqual(done.returncode, 0, done.stderr)
                self.assertIn("setting mode", done.stdout)
                self.assertNotRegex(done.stderr, "failed to (set mode|page flip)|timed out")

                folder = self.tmp / "exec" / board
                self.assertTrue((folder / "modetest.seen.png").exists(), "the glass was dark")
                if by_commands:
                    records = [Record(line) for line in (folder / "trace.txt").read_text().splitlines()[1:]]
                    sent = sum(len(r.payload) // (4 if r.kind == "parallel" else 1) for r in records
                               if r.kind in ("spi", "parallel"))
                    self.assertGreater(sent, 1.9 * 320 * 480 * (1 if "8080" in board else 2), "less than two frames")
                else:
                    self.assertRegex(done.stderr, r"freq: \d\d\.\d+Hz")
                self.assertEqual(self.replay(folder).broken(), [])


if __name__ == "__main__":
    unittest.main()
