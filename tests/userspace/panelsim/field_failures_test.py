# SPDX-License-Identifier: MIT
"""How bring-up fails in the field, where the board or its device tree is at fault."""
import unittest

from harness.panelsim import PanelsimTest


class FieldFailures(PanelsimTest):
    def run_variant(self, board, overrides, steps="first-light"):
        run = self.run_boards(*self.variant(board, overrides), "--steps", steps)
        self.assertEqual(run.code, 1, run)
        return run

    def test_the_soc_forces_its_own_clock(self):
        run = self.run_variant("ltk080ftnlm29", "&display { panelkit,fixed-clock-hz = <74250000>; };", "flips")
        self.assert_caught(run, "timing.effective-clock", "68.54 Hz", "above the maximum of 71")
        self.assertAlmostEqual(run.check("timing.effective-clock")["value"], 74.25, delta=74.25 * 10e-6)
        self.assert_caught(run, "timing.clock", "74.25 MHz")

    def test_a_coarse_divider_lands_far_below(self):
        run = self.run_variant("atm1010l1", "&display { panelkit,parent-clock-hz = <250000000>; };", "flips")
        self.assert_caught(run, "timing.effective-clock", "below the minimum of 66.3")
        self.assertAlmostEqual(run.check("timing.effective-clock")["value"], 62.5, delta=62.5 * 10e-6)

    def test_a_porch_register_is_too_narrow(self):
        run = self.run_variant("pt1076104a", """
            &display { panelkit,porch-width = <8>; };
            &panel { panel-timing { clock-frequency = <65000000>;
                hactive = <1024>; hfront-porch = <300>; hsync-len = <8>; hback-porch = <12>;
                vactive = <768>; vfront-porch = <18>; vsync-len = <2>; vback-porch = <18>; }; };""", "flips")
        self.assert_caught(run, "timing.mode-match")
        self.assert_caught(run, "timing.htotal", "1088")

    def test_the_wrong_mapping_is_named_and_shown(self):
        for board in ("atm1010l1", "pt1076104a", "ltk080ftnlm29"):
            for sent in ("jeida-24", "jeida-18"):
                with self.subTest(board=board, sent=sent):
                    run = self.run_variant(board, f'&display {{ panelkit,force-format = "{sent}"; }};')
                    assumed = sent == "jeida-24" and board != "atm1010l1"
                    self.assert_caught(run, "format.mapping", sent, "vesa-24", status="warn" if assumed else "fail")
                    self.assert_caught(run, "picture.first-light", "pixels are wrong")
                    self.assertTrue((run.folder() / "first-light.difference.png").exists())

    def test_the_backlight_lights_at_probe(self):
        for board in ("pt1076104a", "atm1010l1", "ltk080ftnlm29", "pv035hv-spi4"):
            with self.subTest(board):
                run = self.run_variant(board, "&panel { /delete-property/ backlight; };")
                self.assert_caught(run, "backlight.before-video", "before video", "step probe")

    def test_reset_has_the_wrong_polarity(self):
        for board, what in (("ltk080ftnlm29", "video"), ("pv13904py24g-dsi", "packet"),
                            ("pv13904py24g-spi", "SPI"), ("pv035hv-spi3", "SPI"), ("pv035hv-8080-18", "8080")):
            with self.subTest(board):
                run = self.run_variant(board, "&panel { reset-gpios = <&panel_gpio 1 GPIO_ACTIVE_HIGH>; };")
                self.assert_caught(run, "sequence.reset", what, "held in reset", "polarity")
                self.assert_caught(run, "picture.first-light", "dark")


if __name__ == "__main__":
    unittest.main()
