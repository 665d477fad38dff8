# SPDX-License-Identifier: MIT
"""Every built-in board obeys the bindings."""
import platform
import subprocess
import unittest

from harness import SOAK, TOP
from harness.panelsim import PanelsimTest, boards, panelsim


class Boards(PanelsimTest):
    def test_each_board_is_valid(self):
        self.assertEqual(panelsim("boards", "--dtb", self.tmp).returncode, 0)
        blobs = sorted(self.tmp.glob("*.dtb"))
        self.assertCountEqual([blob.stem for blob in blobs], boards())
        if not SOAK and platform.freedesktop_os_release().get("VERSION_CODENAME") == "trixie":
            self.skipTest("the boards compile, but Debian 13 has no dt-schema, so 'make soak' validates them")
        check = subprocess.run([TOP / "scripts/check-bindings.sh", *blobs], capture_output=True, text=True,
                               check=False)
        self.assertEqual(check.returncode, 0, check.stderr)
        self.assertIn(f"{len(blobs)} device trees are valid", check.stderr)


if __name__ == "__main__":
    unittest.main()
