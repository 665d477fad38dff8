# SPDX-License-Identifier: MIT
"""Settings that a module lacks, or that contradict each other, fail probe. Their neighbours work."""
import unittest

from harness.driver import DriverTest

REFUSED = [
    ("ltk080ftnlm29", 'data-mapping = "jeida-24";', "jeida-24 is not supported"),
    ("ltk080ftnlm29", 'leadtek,cabc-mode = "video";', "leadtek,cabc-mode must be off, ui, still or moving"),
    ("ltk080ftnlm29", "/delete-property/ cabcen1-gpios; leadtek,cabcen1-level = <1>;",
     "leadtek,cabcen1-level = <1> contradicts leadtek,cabc-mode, which needs 0"),
    ("ltk080ftnlm29", "/delete-property/ shlr-gpios; leadtek,shlr-level = <0>;",
     "leadtek,shlr-level = <0> contradicts the scan direction, which needs 1"),
    ("atm1010l1", "/delete-property/ data-mapping;", "data-mapping must be jeida-18, jeida-24 or vesa-24"),
    ("atm1010l1", 'data-mapping = "vesa-18";', "data-mapping must be jeida-18, jeida-24 or vesa-24"),
    ("atm1010l1", "data-mirror;", "data-mirror is not supported"),
    ("atm1010l1", "flip-vertical;", "cannot flip its scan direction"),
    ("atm1010l1", "zettler,lvbit-level = <1>;", "lvbit-gpios contradicts zettler,lvbit-level"),
    ("atm1010l1", "/delete-property/ lvbit-gpios; zettler,lvbit-level = <0>;",
     "zettler,lvbit-level = <0> contradicts data-mapping, which needs 1"),
    ("atm1010l1", "/delete-property/ lvfmt-gpios; zettler,lvfmt-level = <2>;", "must be 0 or 1"),
    ("pt1076104a", "flip-horizontal;", "RPFI reverses both axes"),
    ("pt1076104a", "flip-horizontal; flip-vertical; rotation = <180>;", "turn the picture twice"),
    ("pt1076104a", "rotation = <45>;", "rotation must be 0, 90, 180 or 270"),
    ("pv13904py24g-dsi", 'format = "r6x2g6x2b6x2";', "is not supported on the RM69330"),
    ("pv13904py24g-dsi", "/delete-property/ reset-gpios;", "cannot get reset-gpios"),
    ("pv13904py24g-spi", "/delete-property/ dc-gpios;", "there is no 3-line mode"),
    ("pv035hv-spi4", 'format = "r5g6b5";', "\"r5g6b5\" is not supported on the ILI9488's SPI"),
    ("pv035hv-spi4", "spi-cpha;", "give spi-cpol and spi-cpha, or neither"),
    ("pv035hv-spi4", "panel-timing { };", "panel-timing is only for the RGB port"),
    ("pv035hv-spi3", "im-gpios = <&panel_gpio 3 0>;", "im-gpios must list IM0, IM1 and IM2"),
    ("pv035hv-8080-9", 'format = "r5g6b5";', "is not supported on a 9-bit or 18-bit bus"),
    ("pv035hv-8080-8", "db-gpios = <&panel_gpio 16 0>, <&panel_gpio 17 0>;", "db-gpios has 2 lines"),
    ("pv035hv-8080-8", "/delete-property/ reset-gpios;", "an 8080 bus needs reset-gpios"),
    ("pv035hv-8080-8", "/delete-property/ wr-gpios;", "cannot get wr-gpios"),
]


class Settings(DriverTest):
    def test_refused(self):
        self.assert_each_refused(REFUSED)

    def test_each_cabc_mode_reaches_its_pins(self):
        for mode, levels in ("off", "00"), ("ui", "01"), ("still", "10"), ("moving", "11"):
            with self.subTest(mode):
                self.light("ltk080ftnlm29", f'&panel {{ leadtek,cabc-mode = "{mode}"; }};')
                high = [self.trace.where("pin", name=pin, level=1) for pin in ("cabcen1", "cabcen0")]
                self.assertEqual("".join(str(len(edges)) for edges in high), levels)

    def test_both_flips_suit_a_module_that_is_upside_down(self):
        self.light("ltk080ftnlm29", """
            &panel { flip-horizontal; flip-vertical; };
            &wiring { panelkit,mounting = <180>; };""")

    def test_lvfmt_may_be_soldered_either_way_with_six_bits(self):
        for level in 0, 1:
            self.light("atm1010l1-6bit", f"""
                &panel {{ /delete-property/ lvfmt-gpios; zettler,lvfmt-level = <{level}>; }};
                &wiring {{ /delete-property/ lvfmt-line; lvfmt-tied = <{level}>; }};""")

    def test_interface_straps_on_gpios(self):
        for board in "pv035hv-spi3", "pv035hv-spi4", "pv035hv-8080-16":
            with self.subTest(board):
                self.light(board, """
                    &panel { im-gpios = <&panel_gpio 3 0>, <&panel_gpio 4 0>, <&panel_gpio 5 0>; };
                    &wiring {
                        /delete-property/ im0-tied; /delete-property/ im1-tied; /delete-property/ im2-tied;
                        im0-line = <3>; im1-line = <4>; im2-line = <5>;
                    };""")

    def test_without_a_reset_line_the_ili9488_gets_a_soft_reset(self):
        self.light("pv035hv-spi4", """
            &panel { /delete-property/ reset-gpios; };
            &wiring { /delete-property/ reset-line; reset-tied = <1>; };""", steps="first-light,blank")
        self.assertEqual(self.trace.commands()[0], b"\x01")


if __name__ == "__main__":
    unittest.main()
