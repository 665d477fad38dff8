# SPDX-License-Identifier: MIT
"""The other kernels, injected faults and repetition, on a sample. 'make soak' does it for every board."""
import unittest

from harness import soak
from harness.panelsim import PanelsimTest

SAMPLE = ("pt1076104a", "atm1010l1", "ltk080ftnlm29", "pv13904py24g-dsi", "pv13904py24g-spi",
          "pv035hv-spi3-8bit", "pv035hv-rgb18")


class Kernels(PanelsimTest):
    def test_every_board_on_6_1(self):
        self.assert_clean(self.run_boards("--kernel", "6.1", "--strict"))

    @soak
    def test_no_report_on_the_debug_kernel(self):
        run = self.run_boards("ltk080ftnlm29", "pv13904py24g-dsi", "pv035hv-spi4", "--kernel", "6.12-debug",
                              "--steps", "idle,standby,suspend,rebind", "--strict")
        self.assert_clean(run)
        self.assertIn("KernelAddressSanitizer initialized", run.log("pv035hv-spi4"))

    def test_drivers_survive_injected_faults(self):
        run = self.run_boards("pt1076104a", "ltk080ftnlm29", "pv13904py24g-dsi", "pv035hv-rgb18", "--fault", "all")
        self.assert_clean(run)
        faults = set(run.board("pv13904py24g-dsi")["injected_faults"])
        self.assertLessEqual({"enable vddio", "disable vbat", "gpio reset", "transfer dsi", "withhold te",
                              "late gpio", "late regulator-vbat"}, faults)
        self.assertIn("transfer spi", run.board("pv035hv-rgb18")["injected_faults"])
        for picture in ("after-fault", "after-no-te", "after-late-supplier"):
            self.assertEqual(run.check(f"picture.{picture}", "pv13904py24g-dsi")["status"], "pass")

    def test_cycles_break_no_rule(self):
        run = self.run_boards(*SAMPLE, "--steps", "blank", "--blanks", 10, "--suspends", 3,
                              "--rebinds", 3, "--strict")
        self.assert_clean(run)
        looks = [r.fields["name"] for r in run.records("pt1076104a") if r.kind == "look"]
        self.assertEqual([looks.count(name) for name in ("unblank", "resume", "rebind")], [10, 3, 3])


if __name__ == "__main__":
    unittest.main()
