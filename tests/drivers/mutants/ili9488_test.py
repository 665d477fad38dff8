# SPDX-License-Identifier: MIT
"""Mutants of the pv035hv's drivers and boards."""
import unittest

from harness.mutant import Mutant, edit, redefine, test_case

CORE, ON_SPI = "ili9488/core.c", "ili9488/panel-kingtech-pv035hv-spi.c"
DBI = "common/dbi.c"
SPI4, SPI3, RGB, BUS16 = "pv035hv-spi4", "pv035hv-spi3", "pv035hv-rgb18", "pv035hv-8080-16"
BLANK = "first-light,blank"
FAST = "&panel { spi-max-frequency = <40000000>; };"

# The driver believes that the controller is still awake after a power cycle.
WAKES_ONCE = edit(CORE, "\tili->awake = false;\n", "")

# On SPI the first frame fills the wait after reset, so the waits are broken on the RGB port.
Ili9488 = test_case("Ili9488", [
    Mutant("reset pulse short", SPI4, "sequence.reset-pulse",
           edit(CORE, "usleep_range(T_RESET_LOW_US, 2 * T_RESET_LOW_US);",
                "gpiod_set_value_cansleep(ili->reset, 0); gpiod_set_value_cansleep(ili->reset, 1);"),
           at="(ili->reset, 0)"),
    Mutant("reset released with the rails", SPI4, "sequence.vci-to-reset",
           edit(CORE, "usleep_range(T_RESET_LOW_US, 2 * T_RESET_LOW_US);", ""), steps=BLANK, at="(ili->reset, 0)"),
    Mutant("commands early", SPI4, "sequence.reset-to-command", redefine(CORE, "T_RESET_TO_COMMAND_MS", 4),
           at="MIPI_DCS_GET_POWER_MODE"),
    Mutant("sleep out early", RGB, "sequence.reset-to-sleep-out", redefine(CORE, "T_RESET_TO_SLEEP_OUT_MS", 110),
           steps=BLANK, words=("110", "120 ms"), at="MIPI_DCS_EXIT_SLEEP_MODE"),
    Mutant("display on early", RGB, "sequence.sleep-out-to-command",
           redefine(CORE, "T_SLEEP_OUT_TO_COMMAND_MS", 4), at="MIPI_DCS_SET_DISPLAY_ON"),
    Mutant("sleep in early", RGB, "sequence.sleep-out-to-sleep-in",
           redefine(CORE, "T_SLEEP_OUT_TO_SLEEP_IN_MS", 110), steps=BLANK, at="MIPI_DCS_ENTER_SLEEP_MODE"),
    Mutant("power cut while awake", SPI4, "sequence.reset-to-vci-off",
           edit(CORE, "\tili9488_display_off(ili);\n", "\tili->awake = false;\n"), at="panelkit_rail_off(&ili->vci)"),
    Mutant("VCI left on", SPI4, "supply.off", edit(CORE, "\tpanelkit_rail_off(&ili->vci);\n", ""), steps=BLANK,
           words=("vci",), at="panelkit_rail_on(&ili->vci)"),
    Mutant("dark after blank", SPI4, "picture.unblank", WAKES_ONCE, steps=BLANK, words=("dark",)),
    Mutant("dark after resume", RGB, "picture.resume", WAKES_ONCE, steps="first-light,suspend", words=("dark",)),
    Mutant("inversion dropped", SPI4, "picture.first-light",
           edit(CORE, "panelkit_bus_command(bus, MIPI_DCS_ENTER_INVERT_MODE) ?:", "")),
    Mutant("RGB port not selected", RGB, "picture.first-light", redefine(CORE, "ILI9488_PIXELS_FROM_RGB_PORT", 2)),
    Mutant("red and blue swapped", SPI4, "picture.smpte", redefine(CORE, "ADDRESS_BGR", 0),
           steps="first-light,patterns"),
    Mutant("turned the wrong way", "pv035hv-spi4-no-miso", "picture.first-light",
           dts="&panel { rotation = <270>; };"),
    Mutant("RGB565 over SPI", SPI4, "format.pixel",
           edit(CORE, "ili->format = PANELKIT_RGB666;", "ili->format = PANELKIT_RGB565;")),
    Mutant("bytes swapped on 16 lines", BUS16, "picture.smpte", steps="first-light,patterns",
           edits=edit("common/8080.c", "get_unaligned_be16", "get_unaligned_le16")),
    Mutant("4-line clock on 3 lines", SPI3, "bus.write-clock", redefine(ON_SPI, "T_WC_3LINE_NS", 50), dts=FAST),
    Mutant("read at the write clock", SPI4, "bus.read-clock", redefine(ON_SPI, "T_RC_NS", 50),
           at="MIPI_DCS_GET_POWER_MODE"),
    Mutant("dot clock too fast", RGB, "timing.clock", edit("ili9488/rgb.c", "12480000", "21000000")),
    Mutant("straps say 3-line", SPI4, "bus.interface", dts="&wiring { im1-tied = <0>; };"),
    Mutant("pitch ignored", SPI4, "picture.pitch", steps="buffers", words=("padded",),
           edits=edit(DBI, "\tbool to_rgb565 =",
                      "\tint wrong = fb->pitches[0] = fb->width * 4;\n\tbool to_rgb565 = !wrong ||")),
    Mutant("pan ignored", SPI4, "picture.pan", edit(DBI, "left + window.x1, top + window.y1", "window.x1, window.y1"),
           steps="buffers"),
    Mutant("RGB565 widened wrongly", SPI4, "picture.rgb565", edit(DBI, "le16_to_cpu(line[x])", "swab16(line[x])"),
           steps="buffers"),
    Mutant("first clip only", SPI4, "picture.clips", steps="buffers",
           edits=edit(DBI, "&clip);\n\t\tif (ret)", "&clip);\n\t\tif (ret <= 0)")),
    Mutant("imported buffers dropped", SPI4, "picture.import", steps="buffers",
           edits=edit(DBI, "->data[0].is_iomem)", "->data[0].is_iomem || state->fb->obj[0]->import_attach)")),
    Mutant("light before the frame", SPI4, "backlight.before-frame",
           edit("ili9488/dbi.c", "return ili9488_power_on(ili);",
                "return ili9488_power_on(ili) ?: ili9488_display_on(ili) ?:\n"
                "backlight_enable(((struct ili9488 *)ili)->backlight);"), at="backlight_enable("),
    Mutant("parameters from the stack", SPI4, "bus.dma", status="warn", words=("stack",),
           edits=edit("common/spi.c", "command, copy, len);", "command, params, len);")),
    Mutant("parameters from static data", SPI4, "bus.dma", status="warn", words=("static",),
           edits=edit("common/spi.c", "u8 *copy = link->tx + sizeof(u64);", "static u8 copy[256];")),
    Mutant("RD left low", BUS16, "bus.lines", edit("common/8080.c", "gpiod_set_value_cansleep(link->rd, 0);", "")),
    Mutant("wrong clock edge", RGB, "format.clock-edge",
           edit("ili9488/core.c", "ILI9488_INTERFACE_MODE, 0x00)", "ILI9488_INTERFACE_MODE, 0x02)")),
    Mutant("wrong bpc", SPI4, "connector.bpc", edit("ili9488/dbi.c", "bpc = 6", "bpc = 8")),
    Mutant("DC inverted", SPI4, "picture.first-light", dts="&panel { dc-gpios = <&panel_gpio 9 GPIO_ACTIVE_LOW>; };"),
])

if __name__ == "__main__":
    unittest.main()
