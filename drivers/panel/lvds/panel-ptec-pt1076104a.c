// SPDX-License-Identifier: GPL-2.0-only
/* P-TEC PT1076104A-MLMWF-EC03: 10.4", 1024x768, LVDS. */

#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>

#include "lvds.h"

/*
 * Section 11.3. T2 (VCC to video) and T3 (end of video to VCC off) are maxima
 * of 50 ms, so nothing may sleep in those intervals. T8 and T9 are the
 * backlight's, T1 and T7 the regulator's.
 */
#define T4_OFF_MS			500
#define T5_VIDEO_TO_BACKLIGHT_MS	200
#define T6_BACKLIGHT_TO_VIDEO_MS	20

/*
 * Section 11.1. The module goes by DE alone and wants HSYNC and VSYNC low.
 * Short positive pulses are as near to that as a DRM mode can come.
 */
static const struct display_timing pt1076104a_timing = {
	.pixelclock = { 55000000, 65000000, 75000000 },
	.hactive = { 1024, 1024, 1024 },
	.hfront_porch = { 38, 156, 384 },
	.hsync_len = { 4, 8, 8 },
	.hback_porch = { 38, 156, 384 },
	.vactive = { 768, 768, 768 },
	.vfront_porch = { 1, 18, 90 },
	.vsync_len = { 1, 2, 2 },
	.vback_porch = { 0, 18, 90 },
	.flags = DISPLAY_FLAGS_DE_HIGH | DISPLAY_FLAGS_HSYNC_HIGH | DISPLAY_FLAGS_VSYNC_HIGH,
};

/* The blanking row would allow a line of 1100; the stricter period row holds. */
static const struct panelkit_limits pt1076104a_limits = {
	.clock_hz = { 55000000, 75000000 },
	.h = { .active = 1024, .sync = { 1, 776 }, .total = { 1104, 1800 } },
	.v = { .active = 768, .sync = { 1, 182 }, .total = { 770, 950 } },
};

static const struct panelkit_lvds_desc pt1076104a_desc = {
	.vendor = "ptec",
	.supply = "vcc",
	.timing = &pt1076104a_timing,
	.limits = &pt1076104a_limits,
	.width_mm = 210,
	.height_mm = 158,
	.off_ms = T4_OFF_MS,
	.video_to_backlight_ms = T5_VIDEO_TO_BACKLIGHT_MS,
	.backlight_to_video_ms = T6_BACKLIGHT_TO_VIDEO_MS,
};

static int pt1076104a_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct panelkit_lvds *lvds;
	int ret;

	lvds = devm_kzalloc(dev, sizeof(*lvds), GFP_KERNEL);
	if (!lvds)
		return -ENOMEM;

	ret = panelkit_lvds_init(dev, lvds, &pt1076104a_desc);
	if (ret)
		return ret;

	if (lvds->flip_horizontal != lvds->flip_vertical)
		return dev_err_probe(dev, -EINVAL,
				     "RPFI reverses both axes: give flip-horizontal and flip-vertical, or neither\n");

	ret = panelkit_lvds_add_strap(lvds, "sel68", lvds->display.bpc == 6, "data-mapping");
	if (ret)
		return ret;

	ret = panelkit_lvds_add_strap(lvds, "rpfi", lvds->flip_horizontal, "the scan direction");
	if (ret)
		return ret;

	return panelkit_lvds_register(lvds);
}

static const struct of_device_id pt1076104a_of_match[] = {
	{ .compatible = "ptec,pt1076104a" },
	{ }
};
MODULE_DEVICE_TABLE(of, pt1076104a_of_match);

static struct platform_driver pt1076104a_driver = {
	.probe = pt1076104a_probe,
	.shutdown = panelkit_lvds_shutdown,
	.driver = {
		.name = "panel-ptec-pt1076104a",
		.of_match_table = pt1076104a_of_match,
	},
};
module_platform_driver(pt1076104a_driver);

MODULE_AUTHOR("The panelkit project");
MODULE_DESCRIPTION("P-TEC PT1076104A LVDS panel driver");
MODULE_LICENSE("GPL");
