// SPDX-License-Identifier: GPL-2.0-only
/* Leadtek LTK080FTNLM29: 8", 1024x768, LVDS, with the bias rails made by the board. */

#include <linux/backlight.h>
#include <linux/cleanup.h>
#include <linux/gpio/consumer.h>
#include <linux/media-bus-format.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include "../common/power.h"
#include "lvds.h"

/* Assumed, like the order of the rails, as no figures are known for section 7.2. */
#define T_VDD_TO_RESET_MS		10
#define T_RAIL_TO_RAIL_MS		10
#define T_VCOM_TO_VIDEO_MS		10
#define T_VIDEO_TO_BACKLIGHT_MS		200
#define T_BACKLIGHT_TO_VIDEO_MS		200
#define T_OFF_MS			500

/* In power-on order. VGH without VGL can latch the gate driver up. */
static const char * const ltk080ftnlm29_bias[] = { "avdd", "vgl", "vgh", "vcom" };

/* Indexed by the value of CABCEN1:0. */
static const char * const ltk080ftnlm29_cabc_modes[] = { "off", "ui", "still", "moving" };

struct ltk080ftnlm29 {
	struct panelkit_lvds lvds;
	struct panelkit_rail vdd;
	struct panelkit_rail bias[ARRAY_SIZE(ltk080ftnlm29_bias)];
	struct gpio_desc *reset;
	struct gpio_desc *standby;
	ktime_t off_since;
};

/*
 * Section 7.6 has a DE and an HV table, and no pin chooses between them. These
 * ranges meet both. HV's back porches, 160 and 23, include the pulse.
 */
static const struct display_timing ltk080ftnlm29_timing = {
	.pixelclock = { 57000000, 65000000, 70500000 },
	.hactive = { 1024, 1024, 1024 },
	.hfront_porch = { 16, 160, 216 },
	.hsync_len = { 20, 20, 20 },
	.hback_porch = { 140, 140, 140 },
	.vactive = { 768, 768, 768 },
	.vfront_porch = { 1, 15, 49 },
	.vsync_len = { 3, 3, 3 },
	.vback_porch = { 20, 20, 20 },
	.flags = DISPLAY_FLAGS_DE_HIGH | DISPLAY_FLAGS_HSYNC_LOW | DISPLAY_FLAGS_VSYNC_LOW,
};

/* The DE table. Its period row would allow a line of 1600; the stricter blanking row holds. */
static const struct panelkit_limits ltk080ftnlm29_limits = {
	.clock_hz = { 52000000, 71000000 },
	.h = { .active = 1024, .sync = { 1, 376 }, .total = { 1114, 1400 } },
	.v = { .active = 768, .sync = { 1, 77 }, .total = { 778, 845 } },
};

static const struct panelkit_lvds_desc ltk080ftnlm29_desc = {
	.vendor = "leadtek",
	.timing = &ltk080ftnlm29_timing,
	.limits = &ltk080ftnlm29_limits,
	.width_mm = 162,
	.height_mm = 122,
};

static struct ltk080ftnlm29 *to_ltk080ftnlm29(struct drm_panel *panel)
{
	return container_of(panel, struct ltk080ftnlm29, lvds.panel);
}

static void ltk080ftnlm29_power_off(struct ltk080ftnlm29 *ltk)
{
	int i;

	if (!ltk->vdd.on)
		return;

	panelkit_wait(T_VCOM_TO_VIDEO_MS);

	for (i = ARRAY_SIZE(ltk->bias) - 1; i >= 0; i--) {
		panelkit_rail_off(&ltk->bias[i]);
		panelkit_wait(T_RAIL_TO_RAIL_MS);
	}

	gpiod_set_value_cansleep(ltk->standby, 1);
	gpiod_set_value_cansleep(ltk->reset, 1);
	panelkit_wait(T_VDD_TO_RESET_MS);

	panelkit_lvds_drive_straps(&ltk->lvds, false);
	panelkit_rail_off(&ltk->vdd);
	ltk->off_since = ktime_get_boottime();
	ltk->lvds.powered = false;
}

static int ltk080ftnlm29_prepare(struct drm_panel *panel)
{
	struct ltk080ftnlm29 *ltk = to_ltk080ftnlm29(panel);
	int i, ret;

	guard(mutex)(&ltk->lvds.lock);

	if (ltk->lvds.stopped)
		return -ENODEV;

	/* Power from the boot loader goes off now that its video has stopped. */
	ltk080ftnlm29_power_off(ltk);

	/* A supply that is shared or cannot be switched has no off time to serve. */
	if (!panelkit_rail_is_live(&ltk->vdd))
		panelkit_wait_since(ltk->off_since, T_OFF_MS);

	ret = panelkit_rail_on(&ltk->vdd);
	if (ret)
		return ret;

	panelkit_lvds_drive_straps(&ltk->lvds, true);
	panelkit_wait(T_VDD_TO_RESET_MS);
	gpiod_set_value_cansleep(ltk->reset, 0);
	gpiod_set_value_cansleep(ltk->standby, 0);

	for (i = 0; i < ARRAY_SIZE(ltk->bias); i++) {
		panelkit_wait(T_RAIL_TO_RAIL_MS);
		ret = panelkit_rail_on(&ltk->bias[i]);
		if (ret) {
			ltk080ftnlm29_power_off(ltk);
			return ret;
		}
	}

	panelkit_wait(T_VCOM_TO_VIDEO_MS);
	ltk->lvds.powered = true;

	return 0;
}

static int ltk080ftnlm29_enable(struct drm_panel *panel)
{
	/* Bridges carry on after a failed prepare. An error keeps the backlight off. */
	if (!to_ltk080ftnlm29(panel)->lvds.powered)
		return -EIO;

	panelkit_wait(T_VIDEO_TO_BACKLIGHT_MS);

	return 0;
}

static int ltk080ftnlm29_disable(struct drm_panel *panel)
{
	panelkit_wait(T_BACKLIGHT_TO_VIDEO_MS);

	return 0;
}

static int ltk080ftnlm29_unprepare(struct drm_panel *panel)
{
	struct ltk080ftnlm29 *ltk = to_ltk080ftnlm29(panel);

	guard(mutex)(&ltk->lvds.lock);

	if (!ltk->lvds.stopped)
		ltk080ftnlm29_power_off(ltk);

	return 0;
}

static const struct drm_panel_funcs ltk080ftnlm29_funcs = {
	.prepare = ltk080ftnlm29_prepare,
	.enable = ltk080ftnlm29_enable,
	.disable = ltk080ftnlm29_disable,
	.unprepare = ltk080ftnlm29_unprepare,
	.get_modes = panelkit_lvds_get_modes,
	.get_orientation = panelkit_lvds_get_orientation,
	.get_timings = panelkit_lvds_get_timings,
};

/* For shutdown and unbind, if the display controller has left the panel on. */
static void ltk080ftnlm29_stop(void *data)
{
	struct ltk080ftnlm29 *ltk = data;

	guard(mutex)(&ltk->lvds.lock);

	ltk->lvds.stopped = true;
	if (!ltk->vdd.on)
		return;

	backlight_disable(ltk->lvds.panel.backlight);
	ltk080ftnlm29_disable(&ltk->lvds.panel);
	ltk080ftnlm29_power_off(ltk);
}

static int ltk080ftnlm29_add_straps(struct device *dev, struct panelkit_lvds *lvds)
{
	const char *name = "off";
	int cabc;

	if (lvds->display.bus_format == MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA)
		return dev_err_probe(dev, -EINVAL,
				     "data-mapping jeida-24 is not supported: use vesa-24 or jeida-18\n");

	if (device_property_present(dev, "leadtek,cabc-mode") &&
	    device_property_read_string(dev, "leadtek,cabc-mode", &name))
		name = "";

	cabc = match_string(ltk080ftnlm29_cabc_modes, ARRAY_SIZE(ltk080ftnlm29_cabc_modes), name);
	if (cabc < 0)
		return dev_err_probe(dev, cabc,
				     "leadtek,cabc-mode must be off, ui, still or moving\n");

	return panelkit_lvds_add_strap(lvds, "selb", lvds->display.bpc == 6, "data-mapping") ?:
	       panelkit_lvds_add_strap(lvds, "shlr", !lvds->flip_horizontal,
				       "the scan direction") ?:
	       panelkit_lvds_add_strap(lvds, "updn", lvds->flip_vertical, "the scan direction") ?:
	       panelkit_lvds_add_strap(lvds, "cabcen0", cabc & 1, "leadtek,cabc-mode") ?:
	       panelkit_lvds_add_strap(lvds, "cabcen1", cabc >> 1, "leadtek,cabc-mode");
}

static int ltk080ftnlm29_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct ltk080ftnlm29 *ltk;
	enum gpiod_flags flags;
	bool running;
	int i, ret;

	ltk = devm_drm_panel_alloc(dev, struct ltk080ftnlm29, lvds.panel, &ltk080ftnlm29_funcs,
				   DRM_MODE_CONNECTOR_LVDS);
	if (IS_ERR(ltk))
		return PTR_ERR(ltk);

	platform_set_drvdata(pdev, ltk);

	ret = panelkit_lvds_parse(&ltk->lvds, &ltk080ftnlm29_desc);
	if (ret)
		return ret;

	ret = panelkit_rail_get(dev, &ltk->vdd, "vdd");
	if (ret)
		return ret;

	for (i = 0; i < ARRAY_SIZE(ltk->bias); i++) {
		ret = panelkit_rail_get(dev, &ltk->bias[i], ltk080ftnlm29_bias[i]);
		if (ret)
			return ret;
	}

	/*
	 * Both pins are active low, so asserting them feeds nothing into the
	 * module. If it is already running, they wait for the bias to go off.
	 */
	running = panelkit_rail_is_live(&ltk->vdd) && panelkit_rail_is_live(&ltk->bias[0]);
	flags = running ? GPIOD_OUT_LOW : GPIOD_OUT_HIGH;

	ltk->reset = devm_gpiod_get_optional(dev, "reset", flags);
	if (IS_ERR(ltk->reset))
		return dev_err_probe(dev, PTR_ERR(ltk->reset), "cannot get reset-gpios\n");

	ltk->standby = devm_gpiod_get_optional(dev, "standby", flags);
	if (IS_ERR(ltk->standby))
		return dev_err_probe(dev, PTR_ERR(ltk->standby), "cannot get standby-gpios\n");

	ret = ltk080ftnlm29_add_straps(dev, &ltk->lvds);
	if (ret)
		return ret;

	ret = drm_panel_of_backlight(&ltk->lvds.panel);
	if (ret)
		return dev_err_probe(dev, ret, "cannot get the backlight\n");

	/* A reboot or an unbind may have cut the power a moment ago. */
	ltk->off_since = ktime_get_boottime();

	/*
	 * The boot loader's video may still run. Its rails are held until the
	 * first prepare, also against the regulator core, which knows no order.
	 */
	if (panelkit_rail_is_live(&ltk->vdd)) {
		backlight_disable(ltk->lvds.panel.backlight);
		panelkit_rail_on(&ltk->vdd);
		for (i = 0; i < ARRAY_SIZE(ltk->bias); i++)
			if (panelkit_rail_is_live(&ltk->bias[i]))
				panelkit_rail_on(&ltk->bias[i]);
	}

	ret = devm_add_action_or_reset(dev, ltk080ftnlm29_stop, ltk);
	if (ret)
		return ret;

	return devm_drm_panel_add(dev, &ltk->lvds.panel);
}

static void ltk080ftnlm29_shutdown(struct platform_device *pdev)
{
	ltk080ftnlm29_stop(platform_get_drvdata(pdev));
}

static const struct of_device_id ltk080ftnlm29_of_match[] = {
	{ .compatible = "leadtek,ltk080ftnlm29" },
	{ }
};
MODULE_DEVICE_TABLE(of, ltk080ftnlm29_of_match);

static struct platform_driver ltk080ftnlm29_driver = {
	.probe = ltk080ftnlm29_probe,
	.shutdown = ltk080ftnlm29_shutdown,
	.driver = {
		.name = "panel-leadtek-ltk080ftnlm29",
		.of_match_table = ltk080ftnlm29_of_match,
	},
};
module_platform_driver(ltk080ftnlm29_driver);

MODULE_AUTHOR("The panelkit project");
MODULE_DESCRIPTION("Leadtek LTK080FTNLM29 LVDS panel driver");
MODULE_LICENSE("GPL");
