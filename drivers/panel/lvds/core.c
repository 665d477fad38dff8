// SPDX-License-Identifier: GPL-2.0-only
/* What LVDS modules with strap pins and a power sequence have in common. */

#include <linux/backlight.h>
#include <linux/gpio/consumer.h>
#include <linux/media-bus-format.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include <drm/drm_of.h>

#include "lvds.h"

static struct panelkit_lvds *to_lvds(struct drm_panel *panel)
{
	return container_of(panel, struct panelkit_lvds, panel);
}

/* A high strap would feed an unpowered module through its protection diodes. */
static void lvds_drive_straps(struct panelkit_lvds *lvds, bool powered)
{
	unsigned int i;

	for (i = 0; i < lvds->num_straps; i++)
		gpiod_set_value_cansleep(lvds->straps[i].gpio, powered && lvds->straps[i].level);
}

static void lvds_power_off(struct panelkit_lvds *lvds)
{
	if (!lvds->supply.on)
		return;

	if (lvds->desc->power_off)
		lvds->desc->power_off(lvds);

	lvds_drive_straps(lvds, false);
	panelkit_rail_off(&lvds->supply);
	lvds->off_since = ktime_get_boottime();
	lvds->powered = false;
}

static int lvds_power_on(struct panelkit_lvds *lvds)
{
	int ret;

	/* Rails from the boot loader go off now that its video has stopped. */
	lvds_power_off(lvds);

	/* A supply that is shared or cannot be switched has no off time to serve. */
	if (!panelkit_rail_is_live(&lvds->supply))
		panelkit_wait_since(lvds->off_since, lvds->desc->off_ms);

	ret = panelkit_rail_on(&lvds->supply);
	if (ret)
		return ret;

	lvds_drive_straps(lvds, true);

	if (lvds->desc->power_on) {
		ret = lvds->desc->power_on(lvds);
		if (ret) {
			lvds_power_off(lvds);
			return ret;
		}
	}

	lvds->powered = true;

	return 0;
}

static void lvds_go_dark(struct panelkit_lvds *lvds)
{
	if (lvds->lit)
		panelkit_wait(lvds->desc->backlight_to_video_ms);
	lvds->lit = false;
}

static int lvds_prepare(struct drm_panel *panel)
{
	struct panelkit_lvds *lvds = to_lvds(panel);
	int ret = 0;

	mutex_lock(&lvds->lock);
	if (lvds->stopped)
		ret = -ENODEV;
	else if (!lvds->powered)
		ret = lvds_power_on(lvds);
	mutex_unlock(&lvds->lock);

	return ret;
}

static int lvds_enable(struct drm_panel *panel)
{
	struct panelkit_lvds *lvds = to_lvds(panel);
	int ret = 0;

	mutex_lock(&lvds->lock);
	if (!lvds->powered) {
		/* Bridges carry on after a failed prepare. An error keeps the backlight off. */
		ret = -EIO;
	} else if (!lvds->lit) {
		panelkit_wait(lvds->desc->video_to_backlight_ms);
		lvds->lit = true;
	}
	mutex_unlock(&lvds->lock);

	return ret;
}

static int lvds_disable(struct drm_panel *panel)
{
	struct panelkit_lvds *lvds = to_lvds(panel);

	mutex_lock(&lvds->lock);
	lvds_go_dark(lvds);
	mutex_unlock(&lvds->lock);

	return 0;
}

static int lvds_unprepare(struct drm_panel *panel)
{
	struct panelkit_lvds *lvds = to_lvds(panel);

	mutex_lock(&lvds->lock);
	lvds_power_off(lvds);
	mutex_unlock(&lvds->lock);

	return 0;
}

static int lvds_get_modes(struct drm_panel *panel, struct drm_connector *connector)
{
	panelkit_link_controller(panel->dev, connector);

	return panelkit_display_get_modes(&to_lvds(panel)->display, connector);
}

static enum drm_panel_orientation lvds_get_orientation(struct drm_panel *panel)
{
	return to_lvds(panel)->display.orientation;
}

static int lvds_get_timings(struct drm_panel *panel, unsigned int num_timings,
			    struct display_timing *timings)
{
	if (timings && num_timings)
		timings[0] = *to_lvds(panel)->desc->timing;

	return 1;
}

static const struct drm_panel_funcs lvds_funcs = {
	.prepare = lvds_prepare,
	.enable = lvds_enable,
	.disable = lvds_disable,
	.unprepare = lvds_unprepare,
	.get_modes = lvds_get_modes,
	.get_orientation = lvds_get_orientation,
	.get_timings = lvds_get_timings,
};

static int lvds_parse_mapping(struct device *dev, struct panelkit_display *display)
{
	int format = drm_of_lvds_get_data_mapping(dev->of_node);

	if (format < 0)
		return dev_err_probe(dev, -EINVAL,
				     "data-mapping must be jeida-18, jeida-24 or vesa-24\n");

	if (device_property_present(dev, "data-mirror"))
		return dev_err_probe(dev, -EINVAL, "data-mirror is not supported\n");

	display->bus_format = format;
	display->bus_flags |= DRM_BUS_FLAG_DATA_MSB_TO_LSB;
	display->bpc = format == MEDIA_BUS_FMT_RGB666_1X7X3_SPWG ? 6 : 8;

	return 0;
}

static int lvds_parse_scan(struct device *dev, struct panelkit_lvds *lvds)
{
	int ret;

	ret = panelkit_display_parse_rotation(dev, &lvds->display);
	if (ret)
		return ret;

	lvds->flip_horizontal = device_property_read_bool(dev, "flip-horizontal");
	lvds->flip_vertical = device_property_read_bool(dev, "flip-vertical");

	if (lvds->flip_horizontal && lvds->flip_vertical &&
	    lvds->display.orientation == DRM_MODE_PANEL_ORIENTATION_BOTTOM_UP)
		return dev_err_probe(dev, -EINVAL,
				     "rotation = <180> and both flips turn the picture twice: keep one\n");

	return 0;
}

/**
 * panelkit_lvds_init - read the properties that all modules share
 * @dev: the panel
 * @lvds: zeroed state that lives as long as the driver is bound
 * @desc: the module
 *
 * The driver then refuses the settings that its module lacks, adds the straps
 * that select the others, and calls panelkit_lvds_register().
 *
 * Return: 0, or a negative error code after logging the cause.
 */
int panelkit_lvds_init(struct device *dev, struct panelkit_lvds *lvds,
		       const struct panelkit_lvds_desc *desc)
{
	int ret;

	lvds->desc = desc;
	mutex_init(&lvds->lock);
	drm_panel_init(&lvds->panel, dev, &lvds_funcs, DRM_MODE_CONNECTOR_LVDS);

	ret = panelkit_display_parse_timing(dev, &lvds->display, desc->timing, desc->limits);
	if (ret)
		return ret;

	lvds->display.mode.width_mm = desc->width_mm;
	lvds->display.mode.height_mm = desc->height_mm;

	ret = lvds_parse_mapping(dev, &lvds->display);
	if (ret)
		return ret;

	ret = lvds_parse_scan(dev, lvds);
	if (ret)
		return ret;

	return panelkit_rail_get(dev, &lvds->supply, desc->supply);
}
EXPORT_SYMBOL_GPL(panelkit_lvds_init);

/**
 * panelkit_lvds_add_strap - take charge of one strap pin
 * @lvds: the panel
 * @pin: the pin's name in "<pin>-gpios" and "<vendor>,<pin>-level"
 * @level: the level that the settings need: 0, 1 or %PANELKIT_STRAP_ANY
 * @setting: the property that asks for @level, for messages
 *
 * A pin with a GPIO is driven while the module has power. Any other is
 * soldered, and checked if the device tree gives its level.
 *
 * Return: 0, or a negative error code after logging the cause.
 */
int panelkit_lvds_add_strap(struct panelkit_lvds *lvds, const char *pin, int level,
			    const char *setting)
{
	struct device *dev = lvds->panel.dev;
	struct gpio_desc *gpio;
	char property[32];
	u32 soldered;

	if (WARN_ON(lvds->num_straps == ARRAY_SIZE(lvds->straps)))
		return -ENOSPC;

	gpio = devm_gpiod_get_optional(dev, pin, GPIOD_OUT_LOW);
	if (IS_ERR(gpio))
		return dev_err_probe(dev, PTR_ERR(gpio), "cannot get %s-gpios\n", pin);

	lvds->straps[lvds->num_straps].gpio = gpio;
	lvds->straps[lvds->num_straps].level = level == 1;
	lvds->num_straps++;

	snprintf(property, sizeof(property), "%s,%s-level", lvds->desc->vendor, pin);
	if (!device_property_present(dev, property))
		return 0;

	if (gpio)
		return dev_err_probe(dev, -EINVAL,
				     "%s-gpios contradicts %s: a pin is driven or soldered\n",
				     pin, property);

	if (device_property_read_u32(dev, property, &soldered) || soldered > 1)
		return dev_err_probe(dev, -EINVAL, "%s must be 0 or 1\n", property);

	if (level != PANELKIT_STRAP_ANY && soldered != level)
		return dev_err_probe(dev, -EINVAL, "%s = <%u> contradicts %s, which needs %d\n",
				     property, soldered, setting, level);

	return 0;
}
EXPORT_SYMBOL_GPL(panelkit_lvds_add_strap);

/* Has work to do only if the display controller has not turned the panel off. */
static void lvds_stop(struct panelkit_lvds *lvds)
{
	mutex_lock(&lvds->lock);
	if (lvds->lit)
		backlight_disable(lvds->panel.backlight);
	lvds_go_dark(lvds);
	lvds_power_off(lvds);
	lvds->stopped = true;
	mutex_unlock(&lvds->lock);
}

static void lvds_unregister(void *data)
{
	struct panelkit_lvds *lvds = data;

	drm_panel_remove(&lvds->panel);
	lvds_stop(lvds);
}

/*
 * The boot loader may have left the panel lit, and its video may still run. So
 * the rails are held, also against the regulator core's clean-up, which knows
 * no order, and the first prepare starts with a power-down.
 */
static void lvds_take_over(struct panelkit_lvds *lvds)
{
	backlight_disable(lvds->panel.backlight);

	if (!panelkit_rail_on(&lvds->supply) && lvds->desc->take_over)
		lvds->desc->take_over(lvds);
}

int panelkit_lvds_register(struct panelkit_lvds *lvds)
{
	struct device *dev = lvds->panel.dev;
	int ret;

	ret = drm_panel_of_backlight(&lvds->panel);
	if (ret)
		return dev_err_probe(dev, ret, "cannot get the backlight\n");

	/* A reboot or an unbind may have cut the power a moment ago. */
	lvds->off_since = ktime_get_boottime();

	if (panelkit_rail_is_live(&lvds->supply))
		lvds_take_over(lvds);

	dev_set_drvdata(dev, lvds);
	drm_panel_add(&lvds->panel);

	return devm_add_action_or_reset(dev, lvds_unregister, lvds);
}
EXPORT_SYMBOL_GPL(panelkit_lvds_register);

void panelkit_lvds_shutdown(struct platform_device *pdev)
{
	lvds_stop(platform_get_drvdata(pdev));
}
EXPORT_SYMBOL_GPL(panelkit_lvds_shutdown);

MODULE_AUTHOR("The panelkit project");
MODULE_DESCRIPTION("Common code of the panelkit LVDS panel drivers");
MODULE_LICENSE("GPL");
