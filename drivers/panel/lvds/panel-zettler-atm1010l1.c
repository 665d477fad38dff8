// SPDX-License-Identifier: GPL-2.0-only
/* Zettler ATM1010L1: 10.1", 1280x800, LVDS, with an EK79202B. */

#include <linux/media-bus-format.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>

#include "lvds.h"

/*
 * Assumed, as no figures are known for section 3.2. Symbols and values are those
 * of the P-TEC PT1076104A, which also allows at most 50 ms between the supply
 * and video, both ways.
 */
#define T4_OFF_MS			500
#define T5_VIDEO_TO_BACKLIGHT_MS	200
#define T6_BACKLIGHT_TO_VIDEO_MS	20

/* Section 3.3.2. Its back porches, 88 and 23, are fixed and include the pulse. */
static const struct display_timing atm1010l1_timing = {
	.pixelclock = { 66300000, 72400000, 78900000 },
	.hactive = { 1280, 1280, 1280 },
	.hfront_porch = { 12, 72, 132 },
	.hsync_len = { 20, 20, 20 },
	.hback_porch = { 68, 68, 68 },
	.vactive = { 800, 800, 800 },
	.vfront_porch = { 1, 15, 49 },
	.vsync_len = { 10, 10, 10 },
	.vback_porch = { 13, 13, 13 },
	.flags = DISPLAY_FLAGS_DE_HIGH | DISPLAY_FLAGS_HSYNC_LOW | DISPLAY_FLAGS_VSYNC_LOW,
};

static const struct panelkit_limits atm1010l1_limits = {
	.clock_hz = { 66300000, 78900000 },
	.h = {
		.active = 1280,
		.front_porch = { 12, 132 },
		.sync = { 2, 40 },
		.sync_and_back_porch = { 88, 88 },
		.total = { 1380, 1500 },
	},
	.v = {
		.active = 800,
		.front_porch = { 1, 49 },
		.sync = { 2, 20 },
		.sync_and_back_porch = { 23, 23 },
		.total = { 824, 872 },
	},
};

static const struct panelkit_lvds_desc atm1010l1_desc = {
	.vendor = "zettler",
	.supply = "vdd",
	.timing = &atm1010l1_timing,
	.limits = &atm1010l1_limits,
	.width_mm = 217,
	.height_mm = 136,
	.off_ms = T4_OFF_MS,
	.video_to_backlight_ms = T5_VIDEO_TO_BACKLIGHT_MS,
	.backlight_to_video_ms = T6_BACKLIGHT_TO_VIDEO_MS,
};

static int atm1010l1_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct panelkit_lvds *lvds;
	bool eight_bit, vesa;
	int ret;

	lvds = devm_kzalloc(dev, sizeof(*lvds), GFP_KERNEL);
	if (!lvds)
		return -ENOMEM;

	ret = panelkit_lvds_init(dev, lvds, &atm1010l1_desc);
	if (ret)
		return ret;

	if (lvds->flip_horizontal || lvds->flip_vertical)
		return dev_err_probe(dev, -EINVAL,
				     "this module cannot flip its scan direction: use rotation\n");

	eight_bit = lvds->display.bpc == 8;
	vesa = lvds->display.bus_format == MEDIA_BUS_FMT_RGB888_1X7X4_SPWG;

	ret = panelkit_lvds_add_strap(lvds, "lvbit", eight_bit, "data-mapping");
	if (ret)
		return ret;

	ret = panelkit_lvds_add_strap(lvds, "lvfmt", eight_bit ? vesa : PANELKIT_STRAP_ANY,
				      "data-mapping");
	if (ret)
		return ret;

	return panelkit_lvds_register(lvds);
}

static const struct of_device_id atm1010l1_of_match[] = {
	{ .compatible = "zettler,atm1010l1" },
	{ }
};
MODULE_DEVICE_TABLE(of, atm1010l1_of_match);

static struct platform_driver atm1010l1_driver = {
	.probe = atm1010l1_probe,
	.shutdown = panelkit_lvds_shutdown,
	.driver = {
		.name = "panel-zettler-atm1010l1",
		.of_match_table = atm1010l1_of_match,
	},
};
module_platform_driver(atm1010l1_driver);

MODULE_AUTHOR("The panelkit project");
MODULE_DESCRIPTION("Zettler ATM1010L1 LVDS panel driver");
MODULE_LICENSE("GPL");
