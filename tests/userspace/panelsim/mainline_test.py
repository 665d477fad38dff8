# SPDX-License-Identifier: MIT
"""Drivers that we did not write."""
import json
import subprocess
import unittest

from harness import BIN, TOP, mainline
from harness.panelsim import PanelsimTest


class Mainline(PanelsimTest):
    def test_panel_lvds_has_no_delays(self):
        run = self.run_boards(*self.variant("pt1076104a", mainline.PANEL_LVDS), "--panel", "pt1076104a")
        self.assert_caught(run, "sequence.t5", "below the minimum of 200 ms")
        self.assert_caught(run, "sequence.t4", "below the minimum of 500 ms")
        self.assertEqual(run.check("picture.smpte")["status"], "pass")

    def test_panelctl_does_not_pass_a_panel_that_has_no_spec(self):
        done = self.exec(self.variant("pt1076104a", mainline.PANEL_LVDS), "panelctl check --json", "--console")
        (panel,) = [check for check in json.loads(done.stdout)["checks"] if check["id"] == "devicetree.panel"]
        self.assertEqual((done.returncode, panel.get("inconclusive")), (2, True))

    def test_panelctl_does_not_guess_between_two_panels(self):
        second = '&display { other { compatible = "panel-lvds"; data-mapping = "vesa-24"; panel-timing { }; }; };'
        done = self.exec(self.variant("pt1076104a", second), "panelctl check --json", "--console")
        (panel,) = [check for check in json.loads(done.stdout)["checks"] if check["id"] == "devicetree.panel"]
        self.assertEqual((done.returncode, panel.get("inconclusive")), (2, True))
        self.assertIn("choose one with --node", panel["message"])

    def run_dbi(self, format_name, pixel_format, *arguments):
        firmware = self.write("pv035hv.bin", mainline.dbi_firmware(pixel_format))
        return self.run_boards(*self.variant("pv035hv-spi4", mainline.PANEL_MIPI_DBI % format_name), "--panel",
                               "pv035hv", "--firmware", firmware, "--steps", "patterns,flips", *arguments)

    def test_panel_mipi_dbi_lights_in_rgb666(self):
        run = self.run_dbi("b6x2g6x2r6x2", 0x66)
        self.assert_clean(run)
        self.assertIn("right at RGB666", run.check("picture.bitwalk")["message"])

    def test_a_driver_and_a_helper_that_debians_kernel_lacks_are_built(self):
        run = self.run_dbi("b6x2g6x2r6x2", 0x66, "--kernel", "debian")
        self.assert_clean(run)
        self.assertIn("panel_mipi_dbi", run.check("driver.module")["message"])

    def test_panel_mipi_dbi_is_caught_in_rgb565(self):
        run = self.run_dbi("r5g6b5", 0x55)
        self.assert_caught(run, "format.pixel", "rgb565", "takes rgb666")
        self.assert_caught(run, "picture.smpte", "pixels are wrong")

    def test_a_sample_of_the_survey(self):
        sample = ["innolux,g156hce-l01", "edt,etm0700g0dh6", "panel-dpi", "xinpeng,xpp055c272", "raydium,rm68200"]
        done = subprocess.run([TOP / "scripts/survey.py", "--panelsim", BIN / "panelsim", "--out", self.tmp,
                               "--jobs", "1", *sample], capture_output=True, text=True, check=False)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertIn("DPI | 3 | 3 |", done.stdout)
        self.assertIn("DSI drivers | 2 | 2 |", done.stdout)


if __name__ == "__main__":
    unittest.main()
