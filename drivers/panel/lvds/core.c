// SPDX-License-Identifier: GPL-2.0-only
/* The device tree settings and strap pins that the LVDS modules have in common. */

#include <linux/gpio/consumer.h>
#include <linux/media-bus-format.h>
#include <linux/module.h>
#include <linux/property.h>

#include <drm/drm_of.h>

#include "lvds.h"

static struct panelkit_lvds *to_lvds(struct drm_panel *panel)
{
	return container_of(panel, struct panelkit_lvds, panel);
}

/* A high strap would feed an unpowered module through its protection diodes. */
void panelkit_lvds_drive_straps(struct panelkit_lvds *lvds, bool powered)
{
	unsigned int i;

	for (i = 0; i < lvds->num_straps; i++)
		gpiod_set_value_cansleep(lvds->straps[i].gpio, powered && lvds->straps[i].level);
}
EXPORT_SYMBOL_GPL(panelkit_lvds_drive_straps);

int panelkit_lvds_get_modes(struct drm_panel *panel, struct drm_connector *connector)
{
	panelkit_link_controller(panel->dev, connector);

	return panelkit_display_get_modes(&to_lvds(panel)->display, connector);
}
EXPORT_SYMBOL_GPL(panelkit_lvds_get_modes);

enum drm_panel_orientation panelkit_lvds_get_orientation(struct drm_panel *panel)
{
	return to_lvds(panel)->display.orientation;
}
EXPORT_SYMBOL_GPL(panelkit_lvds_get_orientation);

int panelkit_lvds_get_timings(struct drm_panel *panel, unsigned int num_timings,
			      struct display_timing *timings)
{
	if (timings && num_timings)
		timings[0] = *to_lvds(panel)->desc->timing;

	return 1;
}
EXPORT_SYMBOL_GPL(panelkit_lvds_get_timings);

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
 * panelkit_lvds_parse - read the properties that all modules share
 * @lvds: the panel
 * @desc: the module
 *
 * The driver then refuses the settings that its module lacks, and adds the
 * straps that select the others.
 *
 * Return: 0, or a negative error code after logging the cause.
 */
int panelkit_lvds_parse(struct panelkit_lvds *lvds, const struct panelkit_lvds_desc *desc)
{
	struct device *dev = lvds->panel.dev;
	int ret;

	lvds->desc = desc;
	mutex_init(&lvds->lock);

	ret = panelkit_display_parse_timing(dev, &lvds->display, desc->timing, desc->limits);
	if (ret)
		return ret;

	lvds->display.mode.width_mm = desc->width_mm;
	lvds->display.mode.height_mm = desc->height_mm;

	ret = lvds_parse_mapping(dev, &lvds->display);
	if (ret)
		return ret;

	return lvds_parse_scan(dev, lvds);
}
EXPORT_SYMBOL_GPL(panelkit_lvds_parse);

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

MODULE_AUTHOR("The panelkit project");
MODULE_DESCRIPTION("Common code of the panelkit LVDS panel drivers");
MODULE_LICENSE("GPL");
