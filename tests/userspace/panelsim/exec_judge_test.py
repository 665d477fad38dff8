# SPDX-License-Identifier: MIT
"""exec --judge and --expect."""
import subprocess
import unittest

from harness import BIN
from harness.panelsim import PanelsimTest, Run, panelsim

SIZES = {"atm1010l1-6bit": "1280x800", "pv13904py24g-dsi": "454x454", "pv035hv-spi4": "320x480", "pv035hv-rgb18": "320x480"}


class ExecJudge(PanelsimTest):
    def picture(self, board, pattern):
        path = self.tmp / f"{pattern}.png"
        subprocess.run([BIN / "panelctl", "pattern", pattern, "--size", SIZES[board], "-o", path], check=True,
                       capture_output=True)
        return path

    def judge(self, board, script, *arguments):
        return Run(self.exec(board, script, "--json", *arguments), self.tmp / "exec")

    def test_the_last_picture_of_a_program_that_has_exited_counts(self):
        for board in SIZES:
            with self.subTest(board):
                run = self.judge(board, "panelctl show smpte --seconds 1", "--strict",
                                 "--expect", self.picture(board, "smpte"))
                self.assert_clean(run)
                for check in "picture.expected", "kernel.log", "supply.off", "driver.command":
                    self.assertEqual(run.check(check)["status"], "pass")
                other = self.replay(run.folder(), "--expect", self.picture(board, "gradient"), "--out", self.tmp / "again")
                self.assert_caught(other, "picture.expected", "pixels are wrong")
                self.assertTrue((self.tmp / "again" / board / "expected.difference.png").exists())

    def test_a_look_of_the_commands_own_comes_first_and_then_what_is_still_shown(self):
        board = "atm1010l1-6bit"
        script = "panelctl show smpte & sleep 2; %s; kill $!; wait; panelctl show gradient & sleep 2"
        for look, pattern in ("echo look name=mine >/dev/panelsim", "smpte"), (":", "gradient"):
            self.assert_clean(self.judge(board, script % look, "--expect", self.picture(board, pattern)))

    def test_the_first_picture_comes_from_a_run_and_must_be_copied_out_of_it(self):
        board, script = "atm1010l1-6bit", "panelctl show %s --seconds 1"
        seen = self.judge(board, script % "smpte", "--judge").folder() / "end.seen.png"
        copy = self.write("home.png", seen.read_bytes())
        refused = self.judge(board, script % "blue", "--expect", seen)
        self.assertEqual((refused.code, seen.read_bytes()), (2, copy.read_bytes()))
        self.assertIn("elsewhere first", refused.stderr)
        self.assert_clean(self.judge(board, script % "smpte", "--expect", copy))

    def test_a_command_that_shows_nothing_or_fails_is_no_pass(self):
        board = "pv035hv-spi4"
        self.assertEqual(self.judge(board, "true", "--judge").code, 2)
        self.assert_caught(self.judge(board, "true", "--expect", self.picture(board, "smpte")), "picture.expected", "dark")
        self.assert_caught(self.judge(board, "panelctl show --seconds 1; exit 7"), "driver.command", "status 7")

    def test_a_broken_limit_fails_a_command_that_succeeds(self):
        board = self.variant("pt1076104a", "&backlight { pwms = <&panel_pwm 0 5400000 0>; };")
        done = self.exec(board, "panelctl show --seconds 1 && echo shown", "--judge")
        self.assertEqual(done.returncode, 1)
        self.assertRegex(done.stdout, r"(?s)shown\n.*fail  backlight.frequency")

    def test_a_trace_without_a_look_cannot_pass_a_picture(self):
        board = "pv035hv-spi4"
        self.exec(board, "panelctl show smpte --seconds 1")
        run = self.replay(self.tmp / "exec" / board, "--expect", self.picture(board, "smpte"))
        self.assertEqual((run.code, run.check("picture.expected")["status"]), (2, "skip"))

    def test_a_large_file_gets_the_memory_that_it_needs(self):
        big = self.write("big", bytes(150 << 20) + b"end")
        done = panelsim("exec", "pt1076104a", "--out", self.tmp / "out", "--file", big, "--", "tail", "-c", 3, "/big")
        self.assertEqual((done.returncode, done.stdout), (0, "end"), done.stderr)


if __name__ == "__main__":
    unittest.main()
