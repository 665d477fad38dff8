// SPDX-License-Identifier: GPL-2.0-only
/* P-TEC PT1076104A-MLMWF-EC03: 10.4", 1024x768, LVDS. */

#include <linux/backlight.h>
#include <linux/cleanup.h>
#include <linux/module.h>
#include <linux/platform_device.h>

#include "../common/power.h"
#include "lvds.h"

/*
 * Section 11.3. T2 (VCC to video) and T3 (end of video to VCC off) are maxima
 * of 50 ms, so nothing may sleep in those intervals. T8 and T9 are the
 * backlight's, T1 and T7 the regulator's.
 */
#define T4_OFF_MS			500
#define T5_VIDEO_TO_BACKLIGHT_MS	200
#define T6_BACKLIGHT_TO_VIDEO_MS	20

struct pt1076104a {
	struct panelkit_lvds lvds;
	struct panelkit_rail vcc;
	ktime_t off_since;
};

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
	.timing = &pt1076104a_timing,
	.limits = &pt1076104a_limits,
	.width_mm = 210,
	.height_mm = 158,
};

static struct pt1076104a *to_pt1076104a(struct drm_panel *panel)
{
	return container_of(panel, struct pt1076104a, lvds.panel);
}

static void pt1076104a_power_off(struct pt1076104a *pt)
{
	if (!pt->vcc.on)
		return;

	panelkit_lvds_drive_straps(&pt->lvds, false);
	panelkit_rail_off(&pt->vcc);
	pt->off_since = ktime_get_boottime();
	pt->lvds.powered = false;
}

static int pt1076104a_prepare(struct drm_panel *panel)
{
	struct pt1076104a *pt = to_pt1076104a(panel);
	int ret;

	guard(mutex)(&pt->lvds.lock);

	if (pt->lvds.stopped)
		return -ENODEV;

	/* Power from the boot loader goes off now that its video has stopped. */
	pt1076104a_power_off(pt);

	/* A supply that is shared or cannot be switched has no off time to serve. */
	if (!panelkit_rail_is_live(&pt->vcc))
		panelkit_wait_since(pt->off_since, T4_OFF_MS);

	ret = panelkit_rail_on(&pt->vcc);
	if (ret)
		return ret;

	panelkit_lvds_drive_straps(&pt->lvds, true);
	pt->lvds.powered = true;

	return 0;
}

static int pt1076104a_enable(struct drm_panel *panel)
{
	/* Bridges carry on after a failed prepare. An error keeps the backlight off. */
	if (!to_pt1076104a(panel)->lvds.powered)
		return -EIO;

	panelkit_wait(T5_VIDEO_TO_BACKLIGHT_MS);

	return 0;
}

static int pt1076104a_disable(struct drm_panel *panel)
{
	panelkit_wait(T6_BACKLIGHT_TO_VIDEO_MS);

	return 0;
}

static int pt1076104a_unprepare(struct drm_panel *panel)
{
	struct pt1076104a *pt = to_pt1076104a(panel);

	guard(mutex)(&pt->lvds.lock);

	if (!pt->lvds.stopped)
		pt1076104a_power_off(pt);

	return 0;
}

static const struct drm_panel_funcs pt1076104a_funcs = {
	.prepare = pt1076104a_prepare,
	.enable = pt1076104a_enable,
	.disable = pt1076104a_disable,
	.unprepare = pt1076104a_unprepare,
	.get_modes = panelkit_lvds_get_modes,
	.get_orientation = panelkit_lvds_get_orientation,
	.get_timings = panelkit_lvds_get_timings,
};

/* For shutdown and unbind, if the display controller has left the panel on. */
static void pt1076104a_stop(void *data)
{
	struct pt1076104a *pt = data;

	guard(mutex)(&pt->lvds.lock);

	pt->lvds.stopped = true;
	if (!pt->vcc.on)
		return;

	backlight_disable(pt->lvds.panel.backlight);
	pt1076104a_disable(&pt->lvds.panel);
	pt1076104a_power_off(pt);
}

static int pt1076104a_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct panelkit_lvds *lvds;
	struct pt1076104a *pt;
	int ret;

	pt = devm_drm_panel_alloc(dev, struct pt1076104a, lvds.panel, &pt1076104a_funcs,
				  DRM_MODE_CONNECTOR_LVDS);
	if (IS_ERR(pt))
		return PTR_ERR(pt);

	platform_set_drvdata(pdev, pt);

	ret = panelkit_lvds_parse(&pt->lvds, &pt1076104a_desc);
	if (ret)
		return ret;

	ret = panelkit_rail_get(dev, &pt->vcc, "vcc");
	if (ret)
		return ret;

	lvds = &pt->lvds;
	if (lvds->flip_horizontal != lvds->flip_vertical)
		return dev_err_probe(dev, -EINVAL,
				     "RPFI reverses both axes: give flip-horizontal and flip-vertical, or neither\n");

	ret = panelkit_lvds_add_strap(lvds, "sel68", lvds->display.bpc == 6, "data-mapping");
	if (ret)
		return ret;

	ret = panelkit_lvds_add_strap(lvds, "rpfi", lvds->flip_horizontal, "the scan direction");
	if (ret)
		return ret;

	ret = drm_panel_of_backlight(&pt->lvds.panel);
	if (ret)
		return dev_err_probe(dev, ret, "cannot get the backlight\n");

	/* A reboot or an unbind may have cut the power a moment ago. */
	pt->off_since = ktime_get_boottime();

	/* The boot loader's video may still run, so its power is held until the first prepare. */
	if (panelkit_rail_is_live(&pt->vcc)) {
		backlight_disable(pt->lvds.panel.backlight);
		panelkit_rail_on(&pt->vcc);
	}

	ret = devm_add_action_or_reset(dev, pt1076104a_stop, pt);
	if (ret)
		return ret;

	return devm_drm_panel_add(dev, &pt->lvds.panel);
}

static void pt1076104a_shutdown(struct platform_device *pdev)
{
	pt1076104a_stop(platform_get_drvdata(pdev));
}

static const struct of_device_id pt1076104a_of_match[] = {
	{ .compatible = "ptec,pt1076104a" },
	{ }
};
MODULE_DEVICE_TABLE(of, pt1076104a_of_match);

static struct platform_driver pt1076104a_driver = {
	.probe = pt1076104a_probe,
	.shutdown = pt1076104a_shutdown,
	.driver = {
		.name = "panel-ptec-pt1076104a",
		.of_match_table = pt1076104a_of_match,
	},
};
module_platform_driver(pt1076104a_driver);

MODULE_AUTHOR("The panelkit project");
MODULE_DESCRIPTION("P-TEC PT1076104A LVDS panel driver");
MODULE_LICENSE("GPL");
