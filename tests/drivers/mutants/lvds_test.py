# SPDX-License-Identifier: MIT
"""Mutants of the three LVDS drivers and their boards."""
import unittest

from harness.mutant import Mutant, edit, redefine, test_case

PT, ATM, LTK = "lvds/panel-ptec-pt1076104a.c", "lvds/panel-zettler-atm1010l1.c", "lvds/panel-leadtek-ltk080ftnlm29.c"
BLANK = "first-light,blank"

# The driver believes that the module still has power, so it never comes back.
STAYS_OFF = edit(PT, "\tret = panelkit_rail_on(&pt->vcc);\n",
                 "\tstatic bool on;\n\tret = on ? 0 : panelkit_rail_on(&pt->vcc);\n\ton = true;\n")
MONOTONIC = edit(PT, "pt->off_since = ktime_get_boottime();\n\tpt->lvds", "pt->off_since = ktime_get();\n\tpt->lvds")


def late(file, after):
    return edit(file, f"->lvds, {after});\n", f"->lvds, {after});\n\tpanelkit_wait(51);\n")


Ptec = test_case("Ptec", [
    Mutant("T4 short", "pt1076104a", "sequence.t4", redefine(PT, "T4_OFF_MS", 490), steps=BLANK,
           words=("490", "500 ms"), at="panelkit_rail_on(&pt->vcc)"),
    Mutant("off time on the monotonic clock", "pt1076104a", "driver.resume-wait", status="warn", steps="suspend,blank",
           edits=MONOTONIC + edit("common/power.c", "ms), ktime_get_boottime()", "ms), ktime_get()") +
           edit("common/power.c", "since(ktime_get_boottime()", "since(ktime_get()")),
    Mutant("off time on two clocks", "pt1076104a", "sequence.t4", MONOTONIC, steps="suspend,blank"),
    Mutant("supply not named", "pt1076104a", "picture.first-light", dts="&panel { /delete-property/ vcc-supply; };"),
    Mutant("no mode", "pt1076104a", "connector.mode",
           edit("common/mode.c", "return drm_connector_helper_get_modes_fixed(connector, &display->mode);", "return 0;")),
    Mutant("wrong size", "pt1076104a", "connector.size", edit(PT, ".width_mm = 210", ".width_mm = 120")),
    Mutant("bits mirrored", "pt1076104a", "format.bit-order", edit("lvds/core.c", "DATA_MSB_TO_LSB", "DATA_LSB_TO_MSB")),
    Mutant("T5 short", "pt1076104a", "sequence.t5", redefine(PT, "T5_VIDEO_TO_BACKLIGHT_MS", 170)),
    Mutant("T6 short", "pt1076104a", "sequence.t6", redefine(PT, "T6_BACKLIGHT_TO_VIDEO_MS", 1)),
    Mutant("T2 overrun", "pt1076104a", "sequence.t2", late(PT, "true")),
    Mutant("T3 overrun", "pt1076104a", "sequence.t3", late(PT, "false"), at="panelkit_rail_off(&pt->vcc)"),
    Mutant("T8 short", "pt1076104a", "sequence.t8", dts="&backlight { post-pwm-on-delay-ms = <1>; };",
           status="warn"),
    Mutant("T9 short", "pt1076104a", "sequence.t9", dts="&backlight { pwm-off-delay-ms = <1>; };", status="warn"),
    Mutant("rail left on", "pt1076104a", "supply.off", edit(PT, "\tpanelkit_rail_off(&pt->vcc);\n", ""),
           steps=BLANK, words=("vcc",), at="panelkit_rail_on(&pt->vcc)"),
    Mutant("dark after blank", "pt1076104a", "picture.unblank", STAYS_OFF, steps=BLANK, words=("dark",)),
    Mutant("dark after resume", "pt1076104a", "picture.resume", STAYS_OFF, steps="first-light,suspend",
           words=("dark",)),
    Mutant("strap left high", "pt1076104a-6bit", "sequence.unpowered",
           edit(PT, "\tpanelkit_lvds_drive_straps(&pt->lvds, false);\n", ""), words=("rpfi",)),
    Mutant("SEL68 inverted", "pt1076104a", "format.mapping", edit(PT, "bpc == 6", "bpc == 8")),
    Mutant("RPFI inverted", "pt1076104a", "picture.first-light",
           dts="&panel { rpfi-gpios = <&panel_gpio 4 GPIO_ACTIVE_LOW>; };"),
    Mutant("clock too fast", "pt1076104a", "timing.clock", edit(PT, "55000000, 65000000,", "55000000, 76000000,")),
    Mutant("PWM too slow", "pt1076104a", "backlight.frequency",
           dts="&backlight { pwms = <&panel_pwm 0 5400000 0>; };"),
    Mutant("levels interpolated", "pt1076104a", "backlight.duty", steps="first-light,backlight",
           dts="&backlight { num-interpolated-steps = <2>; };"),
])

Zettler = test_case("Zettler", [
    Mutant("off time short", "atm1010l1", "sequence.off-time", redefine(ATM, "T4_OFF_MS", 490), steps=BLANK,
           status="warn"),
    Mutant("backlight early", "atm1010l1", "sequence.video-to-backlight",
           redefine(ATM, "T5_VIDEO_TO_BACKLIGHT_MS", 170), status="warn"),
    Mutant("video off early", "atm1010l1", "sequence.backlight-to-video-off",
           redefine(ATM, "T6_BACKLIGHT_TO_VIDEO_MS", 1), status="warn"),
    Mutant("video late", "atm1010l1", "sequence.power-to-video", late(ATM, "true"), status="warn"),
    Mutant("power off late", "atm1010l1", "sequence.video-to-power-off", late(ATM, "false"), status="warn",
           at="panelkit_rail_off(&atm->vdd)"),
    Mutant("LVFMT inverted", "atm1010l1", "format.mapping", edit(ATM, "eight_bit ? vesa", "eight_bit ? !vesa"),
           words=("vesa-24", "jeida-24")),
    Mutant("back porch copied with its pulse", "atm1010l1", "timing.hback-porch",
           edit(ATM, "{ 68, 68, 68 }", "{ 88, 88, 88 }"), words=("108",)),
    Mutant("LED string voltage on VLED", "atm1010l1", "supply.vled",
           dts="&reg_vled { regulator-min-microvolt = <18000000>; regulator-max-microvolt = <18000000>; };"),
])

Leadtek = test_case("Leadtek", [
    Mutant("reset early", "ltk080ftnlm29", "sequence.vdd-to-reset", redefine(LTK, "T_VDD_TO_RESET_MS", 9),
           status="warn", at="(ltk->reset, 0)"),
    Mutant("rails too close", "ltk080ftnlm29", "sequence.avdd-to-vgl", redefine(LTK, "T_RAIL_TO_RAIL_MS", 9),
           status="warn", at="panelkit_rail_on(&ltk->bias[i])"),
    Mutant("video early", "ltk080ftnlm29", "sequence.vcom-to-video", redefine(LTK, "T_VCOM_TO_VIDEO_MS", 9),
           status="warn"),
    Mutant("backlight early", "ltk080ftnlm29", "sequence.video-to-backlight",
           redefine(LTK, "T_VIDEO_TO_BACKLIGHT_MS", 170), status="warn"),
    Mutant("video off early", "ltk080ftnlm29", "sequence.backlight-to-video-off",
           redefine(LTK, "T_BACKLIGHT_TO_VIDEO_MS", 170), status="warn"),
    Mutant("off time short", "ltk080ftnlm29", "sequence.off-time", redefine(LTK, "T_OFF_MS", 490), steps=BLANK,
           status="warn"),
    Mutant("VGH before VGL", "ltk080ftnlm29", "sequence.vgl-to-vgh", edit(LTK, '"vgl", "vgh"', '"vgh", "vgl"'),
           status="warn"),
    Mutant("supplies swapped", "ltk080ftnlm29", "sequence.vgh-to-vcom", status="warn",
           dts="&panel { vgh-supply = <&reg_vcom>; vcom-supply = <&reg_vgh>; };"),
    Mutant("AVDD left on", "ltk080ftnlm29", "supply.off", edit(LTK, "i >= 0; i--", "i > 0; i--"), steps=BLANK,
           words=("avdd",), at="panelkit_rail_on(&ltk->bias[i])"),
    Mutant("STBYB inverted", "ltk080ftnlm29", "picture.first-light", words=("dark", "stbyb"),
           dts="&panel { standby-gpios = <&panel_gpio 2 GPIO_ACTIVE_HIGH>; };"),
    Mutant("SHLR inverted", "ltk080ftnlm29", "picture.first-light",
           edit(LTK, "!lvds->flip_horizontal", "lvds->flip_horizontal")),
])

if __name__ == "__main__":
    unittest.main()
