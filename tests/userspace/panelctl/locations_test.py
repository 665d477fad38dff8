# SPDX-License-Identifier: MIT
"""A finding names the line to change, and a pass says what it covers."""

import json
import os
import shutil
import unittest

from harness import TOP
from harness.panelctl import TestCase, by_id

LCD = """/ { panel { compatible = "panel-lvds"; width-mm = <217>; height-mm = <136>; data-mapping = "vesa-24";
    power-supply = <&vcc>; panel-timing {
        clock-frequency = <CLOCK>;
        hactive = <1280>; hfront-porch = <72>; hsync-len = <20>; hback-porch = <68>;
        vactive = <800>; vfront-porch = <15>; vsync-len = <10>; vback-porch = <13>;
    };
    port { in: endpoint { remote-endpoint = <&out>; }; }; };
    lvds { compatible = "vendor,lvds"; port { out: endpoint { remote-endpoint = <&in>; }; }; };
    vcc: vcc { compatible = "regulator-fixed"; regulator-name = "vcc";
               regulator-min-microvolt = <3300000>; regulator-max-microvolt = <3300000>; };
};
"""

ROCKCHIP = """/dts-v1/;
/ { dsi { #address-cells = <1>; #size-cells = <0>; panel@0 { compatible = "simple-panel-dsi"; reg = <0>;
    dsi,lanes = <4>;
    panel-init-sequence = [05 00 01 11
                           05 00 01 29];
}; }; };
"""


def place(check):
    return "{file}:{line}".format(**check["location"])


class Locations(TestCase):
    def write(self, name, text):
        (self.tmp / name).parent.mkdir(exist_ok=True)
        (self.tmp / name).write_text(text, encoding="utf-8")

    def board(self, clock):
        self.write("dts/board.dts", '/dts-v1/;\n#include "lcd.dtsi"\n')
        self.write("dts/lcd.dtsi", LCD.replace("CLOCK", str(clock)))
        return "check", "--panel", "atm1010l1", "--dtb", "dts/board.dts"

    def test_a_shared_regulator_is_not_given_another_voltage(self):
        check = ("check", "--panel", "atm1010l1", "--dtb", self.tmp / "board.dts")
        tree = "/dts-v1/;\n" + LCD.replace("CLOCK", "72400000").replace("3300000", "12000000")
        self.write("board.dts", tree)
        self.assertIn("<3300000>", by_id(self.report(*check, code=1))["supply.vdd"]["cure"])
        self.write("board.dts", tree + '/ { fan { compatible = "vendor,fan"; fan-supply = <&vcc>; }; };')
        found = by_id(self.report(*check, code=1))["supply.vdd"]
        self.assertEqual((found["subject"]["property"], found["location"]["line"]), ("power-supply", 3))
        self.assertNotIn("cure", found)

    def test_an_include_comes_from_beside_its_source_before_the_working_folder(self):
        check = ("check", "--panel", "atm1010l1", "--dtb", "dts/board.dts")
        self.write("lcd.dtsi", LCD.replace("CLOCK", "72400000"))
        for directive in ("#include", "/include/"):
            self.board(92400000)
            self.write("dts/board.dts", f'/dts-v1/;\n{directive} "lcd.dtsi"\n')
            self.assertIn("dts/lcd.dtsi:3: fail", self.run_ok(*check, code=1, cwd=self.tmp).stdout)
            (self.tmp / "dts/lcd.dtsi").unlink()
            self.run_ok(*check, cwd=self.tmp)

    def checks(self, *args, code=1):
        return by_id(json.loads(self.run_ok(*args, "--json", code=code, cwd=self.tmp).stdout))

    def last_line(self, *args):
        return self.run_ok(*args, cwd=self.tmp).stdout.splitlines()[-1]

    def test_a_property_is_named_from_the_working_directory(self):
        arguments = self.board(92400000)
        self.assertEqual(place(self.checks(*arguments)["timing.clock"]), "dts/lcd.dtsi:3")
        text = self.run_ok(*arguments, code=1, cwd=self.tmp).stdout
        self.assertRegex(text, r"(?m)^dts/lcd\.dtsi:3: fail +timing\.clock")
        self.assertRegex(text, r"(?m)^atm1010l1\.toml:\d+: note: ")

    def test_only_a_broken_check_runs_dtc_again(self):
        self.write("bin/dtc", f'#!/bin/sh\necho >>"{self.tmp}/runs"\nexec "{shutil.which("dtc")}" "$@"\n')
        (self.tmp / "bin/dtc").chmod(0o755)
        options = dict(cwd=self.tmp, env=os.environ | {"PATH": f"{self.tmp}/bin:{os.environ['PATH']}"})
        self.run_ok(*self.board(72400000), "--strict", **options)
        self.assertEqual((self.tmp / "runs").read_text(), "\n")
        self.run_ok(*self.board(92400000), code=1, **options)
        self.assertEqual((self.tmp / "runs").read_text(), "\n" * 3)

    def test_a_table_in_a_file_or_in_a_tree(self):
        self.write("panel.txt", "# no wait\ncommand 0x11\ncommand 0x29\n")
        self.write("board.dts", ROCKCHIP)
        for source, line in ((("--panel", "st7789", "--init", "panel.txt"), "panel.txt:3"),
                             (("--panel", "ili9881c", "--dtb", "board.dts"), "board.dts:4")):
            checks = self.checks("check", "--strict", *source)
            early = [c for c in checks.values() if c["id"].startswith("sequence.") and c["status"] in ("fail", "warn")]
            self.assertIn(line, map(place, early), checks)

    def test_a_mode_in_a_file(self):
        self.write("modes", '# two\nModeline "a" 72.4 1280 1352 1372 1440 800 815 825 838\n\n'
                   'Modeline "b" 92.4 1280 1352 1372 1440 800 815 825 838\n')
        self.assertEqual(place(self.checks("check", "-p", "atm1010l1", "--modeline", "modes")["timing.clock"]), "modes:4")

    def test_validate_tells_every_error_of_every_file(self):
        lines = (TOP / "userspace/panels/pt1076104a.toml").read_text(encoding="utf-8").splitlines()
        wrong = [next(i for i, line in enumerate(lines) if line.startswith(key)) for key in ("width", "clock")]
        lines[wrong[0]] = "width = -1"
        lines[wrong[1]] = lines[wrong[1]].replace("MHz", "ms", 1)
        self.write("a.toml", "\n".join(lines))
        self.write("b.toml", "\nformat = 2\n")
        errors = self.run_ok("panels", "validate", "a.toml", "b.toml", code=2, cwd=self.tmp).stderr.splitlines()[1:]
        self.assertEqual([error.split(" ")[0] for error in errors], [f"a.toml:{i + 1}:" for i in wrong] + ["b.toml:2:"])

    def test_the_last_line_says_what_a_pass_covers(self):
        arguments = self.board(72400000)
        self.assertRegex(self.last_line(*arguments),
                         r"^(pass|warn): .*; judged only the device tree, against the module's spec \(atm1010l1\)$")
        self.assertIn("with no spec", self.last_line("check", "--dtb", "dts/board.dts"))
        self.write("panel.txt", "command 0x11\ndelay 120\ncommand 0x3a 0x55\ncommand 0x29\n")
        self.assertIn("only the table of commands, against the controller's spec only (st7789)",
                      self.last_line("check", "--panel", "st7789", "--init", "panel.txt"))
        self.assertNotIn("judged", self.run_ok(*self.board(92400000), code=1, cwd=self.tmp).stdout.splitlines()[-1])


if __name__ == "__main__":
    unittest.main()
