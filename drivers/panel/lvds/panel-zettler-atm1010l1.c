// SPDX-License-Identifier: GPL-2.0-only
/* Zettler ATM1010L1: 10.1", 1280x800, LVDS, with an EK79202B. */

#include <linux/backlight.h>
#include <linux/cleanup.h>
#include <linux/media-bus-format.h>
#include <linux/module.h>
#include <linux/platform_device.h>

#include "../common/power.h"
#include "lvds.h"

/*
 * Assumed, as no figures are known for section 3.2. Symbols and values are those
 * of the P-TEC PT1076104A, which also allows at most 50 ms between the supply
 * and video, both ways.
 */
#define T4_OFF_MS			500
#define T5_VIDEO_TO_BACKLIGHT_MS	200
#define T6_BACKLIGHT_TO_VIDEO_MS	20

struct atm1010l1 {
	struct panelkit_lvds lvds;
	struct panelkit_rail vdd;
	ktime_t off_since;
};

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
	.timing = &atm1010l1_timing,
	.limits = &atm1010l1_limits,
	.width_mm = 217,
	.height_mm = 136,
};

static struct atm1010l1 *to_atm1010l1(struct drm_panel *panel)
{
	return container_of(panel, struct atm1010l1, lvds.panel);
}

static void atm1010l1_power_off(struct atm1010l1 *atm)
{
	if (!atm->vdd.on)
		return;

	panelkit_lvds_drive_straps(&atm->lvds, false);
	panelkit_rail_off(&atm->vdd);
	atm->off_since = ktime_get_boottime();
	atm->lvds.powered = false;
}

static int atm1010l1_prepare(struct drm_panel *panel)
{
	struct atm1010l1 *atm = to_atm1010l1(panel);
	int ret;

	guard(mutex)(&atm->lvds.lock);

	if (atm->lvds.stopped)
		return -ENODEV;

	/* Power from the boot loader goes off now that its video has stopped. */
	atm1010l1_power_off(atm);

	/* A supply that is shared or cannot be switched has no off time to serve. */
	if (!panelkit_rail_is_live(&atm->vdd))
		panelkit_wait_since(atm->off_since, T4_OFF_MS);

	ret = panelkit_rail_on(&atm->vdd);
	if (ret)
		return ret;

	panelkit_lvds_drive_straps(&atm->lvds, true);
	atm->lvds.powered = true;

	return 0;
}

static int atm1010l1_enable(struct drm_panel *panel)
{
	/* Bridges carry on after a failed prepare. An error keeps the backlight off. */
	if (!to_atm1010l1(panel)->lvds.powered)
		return -EIO;

	panelkit_wait(T5_VIDEO_TO_BACKLIGHT_MS);

	return 0;
}

static int atm1010l1_disable(struct drm_panel *panel)
{
	panelkit_wait(T6_BACKLIGHT_TO_VIDEO_MS);

	return 0;
}

static int atm1010l1_unprepare(struct drm_panel *panel)
{
	struct atm1010l1 *atm = to_atm1010l1(panel);

	guard(mutex)(&atm->lvds.lock);

	if (!atm->lvds.stopped)
		atm1010l1_power_off(atm);

	return 0;
}

static const struct drm_panel_funcs atm1010l1_funcs = {
	.prepare = atm1010l1_prepare,
	.enable = atm1010l1_enable,
	.disable = atm1010l1_disable,
	.unprepare = atm1010l1_unprepare,
	.get_modes = panelkit_lvds_get_modes,
	.get_orientation = panelkit_lvds_get_orientation,
	.get_timings = panelkit_lvds_get_timings,
};

/* For shutdown and unbind, if the display controller has left the panel on. */
static void atm1010l1_stop(void *data)
{
	struct atm1010l1 *atm = data;

	guard(mutex)(&atm->lvds.lock);

	atm->lvds.stopped = true;
	if (!atm->vdd.on)
		return;

	backlight_disable(atm->lvds.panel.backlight);
	atm1010l1_disable(&atm->lvds.panel);
	atm1010l1_power_off(atm);
}

static int atm1010l1_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct panelkit_lvds *lvds;
	struct atm1010l1 *atm;
	bool eight_bit, vesa;
	int ret;

	atm = devm_drm_panel_alloc(dev, struct atm1010l1, lvds.panel, &atm1010l1_funcs,
				   DRM_MODE_CONNECTOR_LVDS);
	if (IS_ERR(atm))
		return PTR_ERR(atm);

	platform_set_drvdata(pdev, atm);

	ret = panelkit_lvds_parse(&atm->lvds, &atm1010l1_desc);
	if (ret)
		return ret;

	ret = panelkit_rail_get(dev, &atm->vdd, "vdd");
	if (ret)
		return ret;

	lvds = &atm->lvds;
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

	ret = drm_panel_of_backlight(&atm->lvds.panel);
	if (ret)
		return dev_err_probe(dev, ret, "cannot get the backlight\n");

	/* A reboot or an unbind may have cut the power a moment ago. */
	atm->off_since = ktime_get_boottime();

	/* The boot loader's video may still run, so its power is held until the first prepare. */
	if (panelkit_rail_is_live(&atm->vdd)) {
		backlight_disable(atm->lvds.panel.backlight);
		panelkit_rail_on(&atm->vdd);
	}

	ret = devm_add_action_or_reset(dev, atm1010l1_stop, atm);
	if (ret)
		return ret;

	return devm_drm_panel_add(dev, &atm->lvds.panel);
}

static void atm1010l1_shutdown(struct platform_device *pdev)
{
	atm1010l1_stop(platform_get_drvdata(pdev));
}

static const struct of_device_id atm1010l1_of_match[] = {
	{ .compatible = "zettler,atm1010l1" },
	{ }
};
MODULE_DEVICE_TABLE(of, atm1010l1_of_match);

static struct platform_driver atm1010l1_driver = {
	.probe = atm1010l1_probe,
	.shutdown = atm1010l1_shutdown,
	.driver = {
		.name = "panel-zettler-atm1010l1",
		.of_match_table = atm1010l1_of_match,
	},
};
module_platform_driver(atm1010l1_driver);

MODULE_AUTHOR("The panelkit project");
MODULE_DESCRIPTION("Zettler ATM1010L1 LVDS panel driver");
MODULE_LICENSE("GPL");
