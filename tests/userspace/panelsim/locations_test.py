# SPDX-License-Identifier: MIT
"""A finding names the call in the driver that came too soon, was lost or was refused."""
import os
import unittest
from unittest import mock
from urllib.parse import unquote

from harness import TOP, mainline
from harness.panelsim import PanelsimTest, panelsim, source_at

QUICK = ("--steps", "first-light")
BOARD = """/dts-v1/;
#include "virtual-board.dtsi"
/ { RAIL(power, 3300000); };
&panel_dsi { status = "okay";
    panel@0 { compatible = "example,dsi"; reg = <0>; power-supply = <&reg_power>; example,generic;
        port { panel_in: endpoint { remote-endpoint = <&display_out>; }; }; }; };
&display { status = "okay"; };
&display_out { remote-endpoint = <&panel_in>; };
"""
# The wait after sleep-out is gone. The next command goes through a macro of the kernel's, in an inlined function.
EDITS = {
    "\tusleep_range(5000, 6000);\n\tmipi_dsi_dcs_set_display_on(example->dsi);": "\texample_show(example->dsi);",
    "static int example_prepare(": """static __always_inline int example_show(struct mipi_dsi_device *dsi)
{
\tmipi_dsi_dcs_write_seq(dsi, 0x29);
\treturn 0;
}

static int example_prepare(""",
}


class Locations(PanelsimTest):
    def own_driver(self, folder):
        text = (TOP / "tests/userspace/panelsim/dsi-driver/panel-example-dsi.c").read_text()
        for old, new in EDITS.items():
            self.assertEqual(text.count(old), 1)
            text = text.replace(old, new)
        self.source = self.write(f"{folder}/panel-example-dsi.c", text)
        return "--dts", self.write("dsi.dts", BOARD), "--driver", self.source.parent, *QUICK

    def assert_at(self, check, call):
        self.assertEqual(check["location"]["file"], str(self.source))
        self.assertEqual(source_at(check["location"]), call)

    def test_a_call_too_soon_one_lost_and_one_refused(self):
        run = self.run_boards(*self.own_driver("my driver, 100%"), "--host", "dw-mipi-dsi,msm-dsi,sun6i-dsi")
        soon = run.check("sequence.sleep-out-to-command", "dsi@dw-mipi-dsi")
        self.assert_at(soon, "mipi_dsi_dcs_write_seq(dsi, 0x29);")
        self.assertIn("example_show(example->dsi);", [source_at(line) for line in soon["related"]])
        self.assert_at(run.check("bus.lost", "dsi@msm-dsi"), "mipi_dsi_generic_write(example->dsi, table, size);")
        self.assert_at(run.check("host.packet-type", "dsi@sun6i-dsi"), "mipi_dsi_generic_write(example->dsi, table, size);")
        self.assertEqual(self.replay(run.folder("dsi@dw-mipi-dsi")).check(soon["id"])["location"], soon["location"])

    def test_without_lines_the_verdict_and_the_trace_are_the_same(self):
        # The modules are cached by their source, so this folder gets the build of the other test.
        arguments = *self.own_driver("another"), "--host", "dw-mipi-dsi"
        located = self.run_boards(*arguments)
        self.assert_at(located.check("sequence.sleep-out-to-command"), "mipi_dsi_dcs_write_seq(dsi, 0x29);")
        broken = self.write("bin/aarch64-linux-gnu-addr2line", "#!/bin/sh\nexit 1\n")
        broken.chmod(0o755)
        with mock.patch.dict(os.environ, PATH=f"{broken.parent}:{os.environ['PATH']}"):
            no_tool = self.run_boards(*arguments)

        for run in (no_tool, self.run_boards(*arguments, "--no-locations")):
            self.assertEqual([(c["id"], c["status"]) for c in run.checks], [(c["id"], c["status"]) for c in located.checks])
            self.assertEqual([record.kind for record in run.records() if "at" in record.fields], [])
            self.assertEqual(panelsim("diff", "--all", "--slack", "20us", located.folder(), run.folder()).returncode, 0)

    def test_a_module_of_the_kernels_has_lines_and_its_helpers_have_none(self):
        run = self.run_boards(*self.variant("pt1076104a", mainline.PANEL_LVDS), "--panel", "pt1076104a", "--steps", "blank")
        location = run.check("sequence.t4")["location"]
        self.assertTrue(location["file"].endswith("/drivers/gpu/drm/panel/panel-lvds.c"), location)
        self.assertIn("regulator_enable(", source_at(location))
        self.assertEqual([record.fields for record in run.records() if record.kind == "pwm" and "at" in record.fields], [])

    def test_a_burst_on_the_8080_bus_has_the_call_that_began_it(self):
        run = self.run_boards("pv035hv-8080-16", *QUICK)
        calls = {}
        for record in run.records():
            if record.kind == "parallel" and record.fields["dc"] == "0":
                file, _, line = record.fields["at"].split(",")[0].rpartition(":")
                calls[record.payload[0]] = source_at({"file": unquote(file), "line": int(line)})
        for code, name in ((0x11, "EXIT_SLEEP_MODE"), (0x29, "SET_DISPLAY_ON"), (0x3A, "SET_PIXEL_FORMAT")):
            self.assertIn(name, calls[code])


if __name__ == "__main__":
    unittest.main()
