# SPDX-License-Identifier: MIT
"""The commands that need no display."""

import os
import pty
import re
import shlex
import subprocess
import unittest
from xml.etree import ElementTree

from harness import BIN, TOP
from harness.panelctl import TestCase, by_id, png_pixels

GOOD = "72.4 1280 1352 1372 1440 800 815 825 838"
SLOW = "70 1280 1352 1372 1440 800 815 825 838"
FAST = "80 1280 1352 1372 1440 800 815 825 838"
CHECK = ("check", "--panel", "atm1010l1", "--modeline")
SPEC = (TOP / "userspace/panels/pt1076104a.toml").read_text(encoding="utf-8")


class Check(TestCase):
    def test_exit_codes(self):
        self.assertEqual(self.report(*CHECK, GOOD, "--strict")["verdict"], "pass")
        self.assertEqual(self.report(*CHECK, SLOW)["verdict"], "warn")
        self.assertEqual(self.report(*CHECK, SLOW, "--strict", code=1)["verdict"], "fail")
        self.assertEqual(self.report(*CHECK, FAST, code=1)["verdict"], "fail")
        self.assertIn("bad modeline", self.report(*CHECK, "72.4", code=2)["error"])

    def test_json_fields(self):
        clock = by_id(self.report(*CHECK, FAST, code=1))["timing.clock"]
        del clock["message"]
        self.assertEqual(clock.pop("location")["file"], "atm1010l1.toml")
        self.assertEqual(
            clock,
            dict(id="timing.clock", status="fail", value=80, min=66.3, typ=72.4, max=78.9, unit="MHz")
            | dict(basis="datasheet", source="ATM1010L1 §3.3.2")
            | dict(subject=dict(property="clock-frequency")),
        )

    def test_modeline_on_standard_input(self):
        self.run_ok(*CHECK, "-", input=f'# from cvt\r\nModeline "m" {FAST}\r\n', code=1)
        self.assert_refused((*CHECK, "-"), "bad modeline")

    def test_tap_and_junit(self):
        junit = self.tmp / "report.xml"
        lines = self.run_ok(*CHECK, FAST, "--tap", "--junit", junit, code=1).stdout.splitlines()
        self.assertEqual(lines[1], f"1..{len(lines) - 2}")
        self.assertEqual([line.split(":")[0] for line in lines if line.startswith("not ok")], ["not ok 2 - timing.clock"])
        failures = ElementTree.parse(junit).findall(".//testcase[failure]")
        self.assertEqual([case.get("name") for case in failures], ["timing.clock"])

    def test_an_error_replaces_an_earlier_green_report(self):
        junit = self.tmp / "report.xml"
        self.run_ok(*CHECK, GOOD, "--junit", junit)
        self.run_ok(*CHECK, GOOD + " <b>&\x01", "--junit", junit, code=2)
        self.assertIn("<b>&", ElementTree.parse(junit).find(".//error").get("message"))

    def test_an_input_is_never_overwritten(self):
        spec = self.tmp / "p.toml"
        spec.write_text(SPEC, encoding="utf-8")
        self.assert_refused(("check", "--panel", spec, "--modeline", GOOD, "--junit", spec), "overwrite")
        self.assert_refused(("pattern", "red", "--panel", spec, "-o", spec), "overwrite")
        self.assertEqual(spec.read_text(encoding="utf-8"), SPEC)

    def test_lost_output_is_not_success(self):
        self.assert_refused((*CHECK, GOOD, "--junit", self.tmp / "no/report.xml"), "cannot write")
        with open("/dev/full", "w") as full:
            self.assertEqual(subprocess.run([BIN / "panelctl", *CHECK, GOOD], stdout=full, stderr=full).returncode, 2)

    def test_colour_only_on_a_terminal(self):
        self.assertNotIn("\033", self.run_ok(*CHECK, GOOD).stdout)
        for environment, coloured in (({}, True), ({"NO_COLOR": "1"}, False)):
            master, slave = pty.openpty()
            subprocess.run([BIN / "panelctl", *CHECK, GOOD], stdout=slave, env=environment, check=True)
            self.assertEqual(b"\033[32m" in os.read(master, 4096), coloured)
            os.close(master)
            os.close(slave)

    def test_size_limits(self):
        big = self.tmp / "big.toml"
        with big.open("wb") as file:
            file.truncate(1 << 36)
        self.assert_refused(("panels", "validate", big), "256 KiB")
        self.assert_refused(("check", "--dtb", big), "4 MiB")


class Usage(TestCase):
    def test_mistakes_are_named(self):
        for args, text in (
            ((), "name a command"),
            (("chek",), "did you mean 'check'"),
            (("check", "--pannel", "x"), "did you mean '--panel'"),
            (("check", "--panel", "atm1010", "--modeline", GOOD), "did you mean 'atm1010l1'"),
            (("check", "--modeline", GOOD), "needs --panel"),
            (("check", "--dtb", ""), "empty"),
            (("check", "--dtb"), "--dtb needs a value"),
            ((*CHECK, GOOD, "--junit", "--strict"), "--junit needs a value"),
            ((*CHECK, GOOD, "--strict=no"), "takes no value"),
            ((*CHECK, GOOD, "--stri"), "did you mean '--strict'"),
            ((*CHECK, GOOD, "-x"), "unknown option '-x'"),
            ((*CHECK, GOOD, "--modeline", FAST), "twice"),
            (("check", "--overlay", "x.dtbo"), "needs --dtb"),
            ((*CHECK, *GOOD.split()), "in quotes"),
            ((*CHECK, GOOD, "--dtb", "x"), "do not go together"),
            ((*CHECK, GOOD, "--sync-mode", "x"), "de or hv"),
            (("show", "smtpe"), "did you mean 'smpte'"),
            (("show", "--format", "RGB556"), "did you mean 'RGB565'"),
            (("show", "--seconds", "soon"), "--seconds"),
            (("list", "--device", "/dev/null"), "not a DRM device"),
            (("panels", "validat", "x"), "did you mean 'validate'"),
            (("solve", "-p", "atm1010l1", "--clock", "74.25"), "no unit"),
            (("solve", "-p", "atm1010l1", "--parent-clock", "1GHz"), "--divider"),
            (("solve", "-p", "atm1010l1", "--clock", "70MHz", "--limit", "hfrontporch=9"), "'hfront-porch'"),
            (("pattern", "red", "--size", "800", "-o", self.tmp / "x"), "WxH"),
        ):
            with self.subTest(args):
                self.assert_refused(args, text)

    def test_the_desk_examples_in_help_run(self):
        count = 0
        for command in ("list", "panels", "show", "pattern", "check", "solve", "backlight", "inspect", "touch"):
            examples = re.findall(r"^  panelctl (.*)", self.run_ok(command, "--help").stdout, re.M)
            self.assertTrue(examples, command)
            for example in examples:
                if command in ("panels", "pattern", "solve") or "--modeline" in example:
                    arguments, _, target = example.partition(" > ")
                    output = self.run_ok(*shlex.split(arguments), cwd=self.tmp).stdout
                    (self.tmp / (target or "output")).write_text(output, encoding="utf-8")
                    count += 1
        self.assertGreaterEqual(count, 10)


class Specs(TestCase):
    def test_a_spec_reads_the_same_however_it_is_saved(self):
        expected = self.report("panels", "show", "PT1076104A-mlmwf-ec03")
        spec = self.tmp / "my panel.toml"
        for text, encoding in (
            (SPEC, "utf-8-sig"),
            (SPEC.replace("\n", "\r\n"), "utf-16"),
            (SPEC, "utf-16-be"),
            (SPEC.replace(" MHz", "MHz").replace("µs", "us").replace("3.3 V", "3,3 V"), "utf-8"),
        ):
            spec.write_bytes(text.encode(encoding))
            self.assertEqual(self.report("panels", "show", spec), expected)

    def test_no_key_of_a_built_in_spec_can_be_misspelt_unnoticed(self):
        spec = self.tmp / "p.toml"
        keys = r"min|typ|max|source|basis|[hv](?:total|blank|\w+-(?:porch|len)[a-z-]*)|clock|voltage"
        keys += "|allow|spacing|ignore|bands|when"
        for path in sorted((TOP / "userspace/panels").glob("*.toml")):
            text = path.read_text(encoding="utf-8")
            for key in re.finditer(rf"(?:^|[{{,] )({keys}) =", text, re.M):
                spec.write_text(text[:key.end(1)] + "x" + text[key.end(1):], encoding="utf-8")
                with self.subTest(file=path.name, line=text.count("\n", 0, key.start(1)) + 1):
                    self.assertRegex(self.run_ok("panels", "validate", spec, code=2).stderr, r"p\.toml:\d+: ")


class Solve(TestCase):
    def test_the_node_and_the_modeline_pass_the_check(self):
        for panel, clock in (("atm1010l1", "74.25MHz"), ("ltk080ftnlm29", "66666667 Hz"), ("pv035hv", "12.5MHz")):
            solve = ("solve", "--panel", panel, "--clock", clock)
            solution = self.report(*solve)
            self.assertAlmostEqual(solution["refresh"], 60, delta=0.02)
            self.run_ok("check", "--panel", panel, "--modeline", solution["modeline"], "--strict")

            source = "/dts-v1/; / { lcd { %s }; };" % self.run_ok(*solve).stdout
            subprocess.run(["dtc", "-o", self.tmp / "b.dtb"], input=source, text=True, check=True)
            checked = self.report("check", "--panel", panel, "--dtb", self.tmp / "b.dtb", "--strict")
            self.assertEqual(checked["mode"], solution["mode"])

    def test_dividers_and_registers(self):
        solve = ("solve", "--panel", "pt1076104a", "--parent-clock", "594MHz", "--divider")
        solution = self.report(*solve, "2..16", "--max-porch", "63", "--limit", "vsync-len=2..2")
        self.assertEqual(solution["divider"], 10)
        self.assertLessEqual(max(v for k, v in solution["mode"].items() if k.endswith(("porch", "len"))), 63)
        self.assertEqual(solution["mode"]["vsync-len"], 2)
        self.assertIn("above the maximum of 75 MHz", self.run_ok(*solve, "2..7", code=1).stdout)
        self.assertNotIn("modeline", self.report(*solve, "2..7", code=1))


class Pattern(TestCase):
    def test_png(self):
        png = self.tmp / "p.png"
        self.run_ok("pattern", "checker", "--size", "2x2", "-o", png)
        self.assertEqual(png_pixels(png), (2, 2, b"\xff" * 3 + b"\0" * 6 + b"\xff" * 3))
        self.run_ok("pattern", "rgb:878787", "--size", "1x1", "--format", "RGB565", "-o", png)
        self.assertEqual(png_pixels(png)[2], b"\x84\x86\x84")
        self.run_ok("pattern", "border", "--panel", "pv13904py24g", "-o", png)
        width, height, pixels = png_pixels(png)
        self.assertEqual((width, height, pixels[:3]), (454, 454, b"\0\0\0"))


if __name__ == "__main__":
    unittest.main()
