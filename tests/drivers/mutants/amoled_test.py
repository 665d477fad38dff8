# SPDX-License-Identifier: MIT
"""Mutants of the pv13904py24g's drivers and boards."""
import unittest

from harness.mutant import Mutant, edit, redefine, test_case

CORE, ON_DSI, ON_SPI = ("rm69330/core.c", "rm69330/panel-kingtech-pv13904py24g-dsi.c",
                        "rm69330/panel-kingtech-pv13904py24g-spi.c")
DSI, LAZY, SPI = "pv13904py24g-dsi", "pv13904py24g-dsi-lazy", "pv13904py24g-spi"
BLANK = "first-light,blank"

POWER_UP = "\treturn rm69330_power_up(&to_pv13904_dsi(panel)->rm);"
POWER_DOWN = "\trm69330_power_down(&to_pv13904_dsi(panel)->rm);"
SLEEP = "\trm69330_sleep(&to_pv13904_dsi(panel)->rm);\n"
# The table goes out only once, as if the controller kept it without power.
SETS_UP_ONCE = edit(CORE, "\t\tret = rm->ops->set_up(", "\t\tstatic int sent;\n\t\tret = sent++ ? 0 : rm->ops->set_up(")

Amoled = test_case("Amoled", [
    Mutant("reset early", DSI, "sequence.vbat-to-reset", redefine(CORE, "T_POWER_TO_RESET_MS", 9), at="(rm->reset, 0)"),
    Mutant("link early", DSI, "sequence.reset-to-dsi", redefine(CORE, "T_RESET_TO_LINK_MS", 9)),
    Mutant("commands early", LAZY, "sequence.dsi-to-command", redefine(ON_DSI, "T_LINK_TO_COMMAND_MS", 0),
           at="RM69330_PAGE_SRAM"),
    Mutant("display on early", DSI, "sequence.sleep-out-to-display-on", redefine(CORE, "T_SLEEP_OUT_MS", 119),
           at="MIPI_DCS_SET_DISPLAY_ON"),
    Mutant("power off early", DSI, "sequence.sleep-in-to-power-off", redefine(CORE, "T_SLEEP_IN_MS", 110),
           at="panelkit_rail_off(&rm->vbat)"),
    Mutant("supplies swapped", DSI, "sequence.vddio-to-vbat",
           dts="&panel { vddio-supply = <&reg_vbat>; vbat-supply = <&reg_vddio>; };", at="panelkit_rail_on("),
    Mutant("VBAT left on", DSI, "supply.off", edit(CORE, "\tpanelkit_rail_off(&rm->vbat);\n", ""), steps=BLANK,
           words=("vbat",), at="panelkit_rail_on(&rm->vbat)"),
    Mutant("reset inverted", DSI, "sequence.reset", words=("held in reset",),
           dts="&panel { reset-gpios = <&panel_gpio 1 GPIO_ACTIVE_HIGH>; };"),
    Mutant("commands before the host is up", DSI, "bus.lost", words=("FEh", "lost"),
           edits=edit(ON_DSI, POWER_UP, POWER_UP[:-1] + " ?: rm69330_wake(&to_pv13904_dsi(panel)->rm);"),
           at="RM69330_PAGE_SRAM"),
    Mutant("commands after the host is down", DSI, "bus.lost", words=("28h", "lost"),
           edits=edit(ON_DSI, SLEEP, "") + edit(ON_DSI, POWER_DOWN, SLEEP + POWER_DOWN), at="MIPI_DCS_SET_DISPLAY_OFF"),
    Mutant("dark after blank", SPI, "picture.unblank", SETS_UP_ONCE, steps=BLANK, words=("dark",)),
    Mutant("dark after resume", DSI, "picture.resume", SETS_UP_ONCE, steps="first-light,suspend",
           words=("dark",)),
    Mutant("init command dropped", DSI, "bus.init",
           edit(ON_DSI, "mipi_dsi_dcs_write_seq_multi(&ctx, RM69330_SRAM_READ_ADJ, 0x04);", ""), words=("15",),
           at="RM69330_PAGE_USER"),
    Mutant("SPI writes not enabled", SPI, "bus.unlock", redefine(ON_SPI, "RM69330_SPI_WRITES_RAM", 0)),
    Mutant("deep standby dropped", DSI, "supply.off", redefine(CORE, "RM69330_DEEP_STANDBY", 0x44),
           status="warn", steps="first-light,standby"),
    Mutant("no column offset", SPI, "picture.first-light",
           edit(ON_SPI, ".x_offset = RM69330_X_OFFSET", ".x_offset = 0")),
    Mutant("odd windows", SPI, "bus.window", edit(ON_SPI, ".align = RM69330_WINDOW_ALIGN", ".align = 1"),
           steps="first-light,flips"),
    Mutant("wrong pixel format", LAZY, "format.pixel", redefine(CORE, "RM69330_FORMAT_RGB565", 0x77)),
    Mutant("RGB565 lane too fast", LAZY, "bus.lane-rate-rgb565", redefine(ON_DSI, "LANE_RGB565_HZ", 500000000)),
    Mutant("lane too fast", DSI, "bus.lane-rate", redefine(ON_DSI, "LANE_RGB888_HZ", 510000000)),
    Mutant("lane too slow", DSI, "bus.bandwidth", dts="&panel_dsi { panelkit,lane-rate-bps = <200000000>; };"),
    Mutant("HS prepare too long", DSI, "bus.hs-prepare", dts="&panel_dsi { panelkit,hs-prepare-ps = <100000>; };"),
    Mutant("brightness not restored", DSI, "backlight.kept", edit(CORE, "format, rm->brightness)", "format, 0xff)"),
           steps="blank"),
    Mutant("level lost while blanked", DSI, "backlight.kept", steps="blank",
           edits=edit(CORE, "\tif (!ret)\n\t\trm->brightness", "\tif (rm->state == RM69330_AWAKE)\n\t\trm->brightness")),
    Mutant("idle never left", DSI, "sequence.idle", edit(CORE, "MIPI_DCS_EXIT_IDLE_MODE", "MIPI_DCS_NOP"), steps="idle"),
    Mutant("generic packets", DSI, "bus.packet-type",
           edit(ON_DSI, "mipi_dsi_dcs_write_buffer_multi(", "mipi_dsi_generic_write_multi("),
           at="MIPI_DCS_SET_DISPLAY_ON"),
    Mutant("SPI too fast", SPI, "bus.write-clock", redefine(ON_SPI, "SPI_WRITE_HZ", 50000000),
           dts="&panel { spi-max-frequency = <50000000>; };"),
])

if __name__ == "__main__":
    unittest.main()
