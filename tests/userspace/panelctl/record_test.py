# SPDX-License-Identifier: MIT
"""panelctl record on the virtual board, whose own trace is the truth. Debian's stock kernel has the tracing."""

import json
import unittest

from harness import soak
from harness.guest import HOLD, GuestTest
from harness.mutant import MutantTest, edit, redefine
from harness.panelctl import by_id
from harness.panelsim import panelsim

KERNEL = ("--kernel", "debian")
LVDS, DSI, SPI = "pt1076104a", "pv13904py24g-dsi", "pv035hv-spi4"
PT, RM, ON_DSI, ILI = ("lvds/panel-ptec-pt1076104a.c", "rm69330/core.c", "rm69330/panel-kingtech-pv13904py24g-dsi.c",
                       "ili9488/core.c")
POWER_UP = "\treturn rm69330_power_up(&to_pv13904_dsi(panel)->rm);"


def verdicts(checks):
    return {check["id"]: check["status"] for check in checks if check["status"] != "skip"}


class Agreement(MutantTest):
    def compare(self, board, fault=None, edits=(), dts="", options=""):
        """Both witnesses must say the same wherever neither skips, and both must see the fault."""
        done = self.exec(self.variant(board, dts), f"panelctl record --json {options}; cat panelctl-trace.txt >&2", *KERNEL,
                         *(self.mutated_drivers(edits) if edits else ()))
        self.assertIn("panelkit-trace 1", done.stderr, done.stdout + done.stderr)
        report = json.loads(done.stdout)
        recorded, truth = verdicts(report["checks"]), verdicts(self.replay(self.tmp / "exec/variant").checks)
        both = recorded.keys() & truth.keys()
        self.assertEqual({id: recorded[id] for id in both}, {id: truth[id] for id in both}, done.stdout)
        self.assertEqual(report["verdict"] != "pass", fault is not None, done.stdout)
        if fault:
            self.assertIn(fault, both)
            self.assertNotEqual(recorded[fault], "pass")

        trace = self.write("recorded.txt", done.stderr[done.stderr.index("panelkit-trace 1"):])
        self.assertEqual(verdicts(self.replay(trace).checks), recorded)
        return by_id(report), both, trace

    def test_a_right_lvds_driver(self):
        checks, both, trace = self.compare(LVDS, options="--suspend")
        self.assertLessEqual({"supply.vcc", "sequence.t4", "sequence.t8", "backlight.frequency", "timing.clock"}, both)
        for id in ("sequence.t2", "sequence.t5", "picture.first-light", "picture.resume", "kernel.log"):
            self.assertEqual(checks[id]["status"], "skip", id)
        self.assertNotIn("sequence.unpowered", both)
        self.assertIn("the start and the end of video", checks["sequence.t5"]["message"])
        done = panelsim("diff", self.run_boards(LVDS, "--steps", "first-light").folder(), trace, "--slack", "500ms")
        self.assertEqual(done.returncode, 0, done.stdout)
        self.assertIn("only one of them shows video", done.stdout)

    def test_a_right_dsi_driver(self):
        checks, both, _ = self.compare(DSI)
        self.assertLessEqual({"bus.init", "sequence.sleep-out-to-display-on", "sequence.vbat-to-reset"}, both)
        self.assertEqual(checks["sequence.reset-to-dsi"]["status"], "skip")

    def test_a_right_spi_driver(self):
        checks, both, _ = self.compare(SPI)
        self.assertLessEqual({"sequence.reset-to-command", "bus.window", "format.pixel", "backlight.before-frame"}, both)
        self.assertEqual(checks["bus.write-clock"]["status"], "skip")

    @soak
    def test_a_rail_left_on(self):
        """The board's own trace has no steps here, so it cannot say when the rails should be off."""
        drivers = self.mutated_drivers(edit(PT, "\tpanelkit_rail_off(&pt->vcc);\n", ""))
        done = self.exec(self.variant(LVDS, ""), "panelctl record --json", *KERNEL, *drivers)
        self.assertEqual(by_id(json.loads(done.stdout))["supply.off"]["status"], "fail")

    @soak
    def test_the_other_buses(self):
        for board in ("pv035hv-spi3", "pv035hv-spi3-8bit", "pv035hv-rgb18", "pv035hv-8080-16", "pv13904py24g-spi",
                      "ltk080ftnlm29"):
            with self.subTest(board):
                self.compare(board)


WRONG = {
    "pwm_too_slow": (LVDS, "backlight.frequency", (), "&backlight { pwms = <&panel_pwm 0 5400000 0>; };"),
    "t8_short": (LVDS, "sequence.t8", (), "&backlight { post-pwm-on-delay-ms = <1>; };"),
    "reset_inverted": (DSI, "sequence.reset", (), "&panel { reset-gpios = <&panel_gpio 1 GPIO_ACTIVE_HIGH>; };"),
    "display_on_early": (DSI, "sequence.sleep-out-to-display-on", redefine(RM, "T_SLEEP_OUT_MS", 110)),
    "commands_early": (SPI, "sequence.reset-to-command", redefine(ILI, "T_RESET_TO_COMMAND_MS", 3)),
    "t4_short": (LVDS, "sequence.t4", redefine(PT, "T4_OFF_MS", 400)),
    "reset_early": (DSI, "sequence.vbat-to-reset", redefine(RM, "T_POWER_TO_RESET_MS", 8)),
    "power_off_early": (DSI, "sequence.sleep-in-to-power-off", redefine(RM, "T_SLEEP_IN_MS", 100)),
    "init_dropped": (DSI, "bus.init", edit(ON_DSI, "mipi_dsi_dcs_write_seq_multi(&ctx, RM69330_SRAM_READ_ADJ, 0x04);", "")),
    "host_down": (DSI, "bus.lost", edit(ON_DSI, POWER_UP, POWER_UP[:-1] + " ?: rm69330_wake(&to_pv13904_dsi(panel)->rm);")),
    "rgb565_on_spi": (SPI, "format.pixel", edit(ILI, "ili->format = PANELKIT_RGB666;", "ili->format = PANELKIT_RGB565;")),
    "power_cut_awake": (SPI, "sequence.reset-to-vci-off",
                        edit(ILI, "\tili9488_display_off(ili);\n", "\tili->awake = false;\n")),
}
for number, (name, case) in enumerate(WRONG.items()):
    def test(self, case=case):
        self.compare(*case)
    setattr(Agreement, f"test_wrong_{name}", soak(test) if number > 4 else test)


class Manners(GuestTest):
    def test_it_leaves_everything_as_it_was(self):
        state = ("cd /sys/kernel/debug/tracing; ls instances; cat kprobe_events set_event tracing_on; cd /; "
                 "cat /sys/class/backlight/*/brightness; panelctl list")
        got = self.boot(f'#include "{DSI}.dts"\n', dict(
            theirs="echo 'p:theirs do_exit' > /sys/kernel/debug/tracing/kprobe_events; panelctl backlight 77; "
                   "panelctl show -s 0",
            before=state, stopped="panelctl record & sleep 4; kill $!; wait $!", after=state,
            lost="panelctl record --buffer 1 --json", never="panelctl record --boot", again=state,
            hold=HOLD.format(""), listen="(sleep 2; kill $!) & panelctl record --seconds 4 --json 2>/dev/null",
        ), *KERNEL)
        self.expect(got["stopped"], 2, "a signal ended the run")
        self.expect(got["before"], 0, "theirs", "77")
        self.assertEqual((got["after"].text, got["again"].text), (got["before"].text,) * 2)
        self.assertTrue(by_id(self.parsed(got["lost"], 2))["trace.lost"]["inconclusive"])
        self.expect(got["never"], 2, "--cmdline")
        heard = by_id(self.parsed(got["listen"]))
        self.assertEqual([heard[id]["status"] for id in ("sequence.sleep-in-to-power-off", "sequence.vbat-to-reset")],
                         ["pass", "skip"])

    def test_a_blanked_console_stays_so_and_silence_is_no_pass(self):
        state, tracing = "cat /sys/class/drm/*/dpms", "/sys/kernel/debug/tracing"
        got = self.boot(f'#include "{LVDS}.dts"\n&panel {{ /delete-property/ backlight; }};', dict(
            idle="sleep 2; panelctl record --listen -s 0.1 --json",
            killed="panelctl record --listen & sleep 2; kill -9 $!; wait",
            blank="echo 4 > /sys/class/graphics/fb0/blank", listen=f"panelctl record --listen -s 0.1 >/dev/null; {state}",
            drive=f"panelctl record >/dev/null; {state}", left=f"ls {tracing}/instances; cat {tracing}/kprobe_events",
        ), *KERNEL, "--console")
        checks = by_id(self.parsed(got["idle"], 2))
        self.assertTrue(checks["trace.idle"]["inconclusive"])
        self.assertIn("no backlight property", checks["trace.wiring"]["message"])
        self.assertEqual([got[name].text for name in ("listen", "drive", "left")], ["Off\n", "Off\n", ""])

    def test_the_first_power_up_from_the_boot_buffer(self):
        board = f'#include "{SPI}.dts"\n'
        arguments = self.boot(board, dict(line="panelctl record --cmdline"), *KERNEL)["line"].text.split()
        got = self.boot(board, dict(boot="panelctl record --boot --json"), *KERNEL, "--console",
                        *(f"--append={argument}" for argument in arguments))
        checks = by_id(self.parsed(got["boot"]))
        self.assertEqual([checks[id]["status"] for id in ("sequence.vci-to-reset", "sequence.reset-to-sleep-out")],
                         ["pass"] * 2)

    def test_a_missing_option_is_named(self):
        self.expect(self.boot(f'#include "{LVDS}.dts"\n', dict(record="panelctl record"))["record"], 2, "CONFIG_FTRACE")


if __name__ == "__main__":
    unittest.main()
