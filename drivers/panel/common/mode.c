// SPDX-License-Identifier: GPL-2.0-only
/* A panel's one mode, and what its connector says about it. */

#include <linux/device.h>
#include <linux/module.h>
#include <linux/of.h>

#include <drm/drm_device.h>
#include <drm/drm_of.h>
#include <drm/drm_probe_helper.h>
#include <video/of_display_timing.h>
#include <video/videomode.h>

#include "mode.h"

static bool in_limits(u64 value, const struct panelkit_range *range)
{
	return !range->max || (value >= range->min && value <= range->max);
}

static int check_range(struct device *dev, char axis, const char *what, u64 value,
		       const struct panelkit_range *range)
{
	if (in_limits(value, range))
		return 0;

	return dev_err_probe(dev, -EINVAL, "panel-timing: %c%s is %llu, outside %u..%u\n",
			     axis, what, value, range->min, range->max);
}

static int check_axis(struct device *dev, char axis, u32 active, u32 front, u32 sync, u32 back,
		      const struct panelkit_axis_limits *limits)
{
	const struct panelkit_range *both = &limits->sync_and_back_porch;
	u64 sync_and_back = (u64)sync + back;

	if (active != limits->active)
		return dev_err_probe(dev, -EINVAL, "panel-timing: %cactive is %u, not %u\n",
				     axis, active, limits->active);

	if (!in_limits(sync_and_back, both) && in_limits(back, both) && back > sync)
		return dev_err_probe(dev, -EINVAL,
				     "panel-timing: the datasheet's back porch of %u includes the pulse: write %cback-porch = <%u>\n",
				     back, axis, back - sync);

	return check_range(dev, axis, "front-porch", front, &limits->front_porch) ?:
	       check_range(dev, axis, "sync-len", sync, &limits->sync) ?:
	       check_range(dev, axis, "back-porch", back, &limits->back_porch) ?:
	       check_range(dev, axis, "back-porch with the pulse", sync_and_back, both) ?:
	       check_range(dev, axis, "total", sync_and_back + active + front, &limits->total);
}

static int check_timing(struct device *dev, const struct videomode *vm,
			const struct panelkit_limits *limits)
{
	const struct panelkit_range *clock = &limits->clock_hz;

	if (vm->flags & (DISPLAY_FLAGS_INTERLACED | DISPLAY_FLAGS_DOUBLESCAN |
			 DISPLAY_FLAGS_DOUBLECLK))
		return dev_err_probe(dev, -EINVAL,
				     "panel-timing: interlaced, doublescan and doubleclk are not supported\n");

	if (vm->flags & DISPLAY_FLAGS_DE_LOW)
		return dev_err_probe(dev, -EINVAL, "panel-timing: de-active must be 1\n");

	if (!in_limits(vm->pixelclock, clock))
		return dev_err_probe(dev, -EINVAL,
				     "panel-timing: clock-frequency is %lu, outside %u..%u Hz%s\n",
				     vm->pixelclock, clock->min, clock->max,
				     in_limits(vm->pixelclock * 1000ULL, clock) ?
				     "; this looks like kHz" : "");

	return check_axis(dev, 'h', vm->hactive, vm->hfront_porch, vm->hsync_len,
			  vm->hback_porch, &limits->h) ?:
	       check_axis(dev, 'v', vm->vactive, vm->vfront_porch, vm->vsync_len,
			  vm->vback_porch, &limits->v);
}

static void inherit_flags(struct videomode *vm, const struct display_timing *typical, u32 pair)
{
	if (!(vm->flags & pair))
		vm->flags |= typical->flags & pair;
}

/**
 * panelkit_display_parse_timing - choose the mode and the bus flags
 * @dev: the panel
 * @display: receives them
 * @typical: the timing to use if the device tree has no panel-timing node
 * @limits: what such a node must keep to
 *
 * Return: 0, or a negative error code after logging the cause.
 */
int panelkit_display_parse_timing(struct device *dev, struct panelkit_display *display,
				  const struct display_timing *typical,
				  const struct panelkit_limits *limits)
{
	struct display_timing timing;
	struct videomode vm;
	int ret;

	ret = of_get_display_timing(dev->of_node, "panel-timing", &timing);
	if (ret && ret != -ENOENT)
		return dev_err_probe(dev, ret, "panel-timing is incomplete or malformed\n");

	if (ret) {
		videomode_from_timing(typical, &vm);
	} else {
		videomode_from_timing(&timing, &vm);
		ret = check_timing(dev, &vm, limits);
		if (ret)
			return ret;
	}

	inherit_flags(&vm, typical, DISPLAY_FLAGS_HSYNC_LOW | DISPLAY_FLAGS_HSYNC_HIGH);
	inherit_flags(&vm, typical, DISPLAY_FLAGS_VSYNC_LOW | DISPLAY_FLAGS_VSYNC_HIGH);
	inherit_flags(&vm, typical, DISPLAY_FLAGS_DE_LOW | DISPLAY_FLAGS_DE_HIGH);
	inherit_flags(&vm, typical, DISPLAY_FLAGS_PIXDATA_POSEDGE | DISPLAY_FLAGS_PIXDATA_NEGEDGE);
	inherit_flags(&vm, typical, DISPLAY_FLAGS_SYNC_POSEDGE | DISPLAY_FLAGS_SYNC_NEGEDGE);

	drm_display_mode_from_videomode(&vm, &display->mode);
	display->mode.type = DRM_MODE_TYPE_DRIVER;
	drm_bus_flags_from_videomode(&vm, &display->bus_flags);

	return 0;
}
EXPORT_SYMBOL_GPL(panelkit_display_parse_timing);

int panelkit_display_parse_rotation(struct device *dev, struct panelkit_display *display)
{
	int ret;

	ret = drm_of_get_panel_orientation(dev->of_node, &display->orientation);
	if (ret)
		return dev_err_probe(dev, ret, "rotation must be 0, 90, 180 or 270\n");

	return 0;
}
EXPORT_SYMBOL_GPL(panelkit_display_parse_rotation);

int panelkit_display_get_modes(const struct panelkit_display *display,
			       struct drm_connector *connector)
{
	struct drm_display_info *info = &connector->display_info;

	if (display->bus_format && drm_display_info_set_bus_formats(info, &display->bus_format, 1))
		return 0;

	info->bpc = display->bpc;
	info->bus_flags = display->bus_flags;

	/*
	 * For controllers that do not call .get_orientation(). The property
	 * cannot be added once the device is registered.
	 */
	if (!connector->dev->registered)
		drm_connector_set_panel_orientation(connector, display->orientation);
	else if (display->orientation != DRM_MODE_PANEL_ORIENTATION_UNKNOWN &&
		 info->panel_orientation == DRM_MODE_PANEL_ORIENTATION_UNKNOWN)
		dev_warn_once(connector->dev->dev,
			      "this driver does not pass the panel's rotation on to userspace\n");

	return drm_connector_helper_get_modes_fixed(connector, &display->mode);
}
EXPORT_SYMBOL_GPL(panelkit_display_get_modes);

/**
 * panelkit_link_controller - make the display controller a consumer of a panel
 * @panel: the panel, which must not be the controller's child, as it is on DSI
 * @connector: the connector that asks for its modes; a panel learns no sooner who drives it
 *
 * The panel bridge makes no such link. With it, the controller turns the panel
 * off before the panel, its bus and its supplies suspend, shut down or unbind,
 * and turns it on after they have resumed.
 */
void panelkit_link_controller(struct device *panel, struct drm_connector *connector)
{
	struct device *controller = connector->dev->dev;

	if (!device_link_add(controller, panel, DL_FLAG_AUTOPROBE_CONSUMER))
		dev_warn_once(panel, "cannot order power management against %s\n",
			      dev_name(controller));
}
EXPORT_SYMBOL_GPL(panelkit_link_controller);

MODULE_AUTHOR("The panelkit project");
MODULE_DESCRIPTION("Power and mode helpers for the panelkit drivers");
MODULE_LICENSE("GPL");
