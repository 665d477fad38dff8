// SPDX-License-Identifier: GPL-2.0-only
/* The ILI9488 as a DRM device of its own, with the pixels on the command bus. */

#include <linux/backlight.h>
#include <linux/export.h>
#include <linux/property.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_modeset_helper.h>

#include "ili9488.h"
#include "../common/dbi.h"

/* The rate at which the controller refreshes itself. */
#define REFRESH_HZ	60

static const struct drm_display_mode ili9488_portrait = {
	DRM_MODE_INIT(REFRESH_HZ, ILI9488_WIDTH, ILI9488_HEIGHT,
		      ILI9488_WIDTH_MM, ILI9488_HEIGHT_MM)
};

static const struct drm_display_mode ili9488_landscape = {
	DRM_MODE_INIT(REFRESH_HZ, ILI9488_HEIGHT, ILI9488_WIDTH,
		      ILI9488_HEIGHT_MM, ILI9488_WIDTH_MM)
};

/* The first frame goes out during the wait between reset and sleep out. */
static int ili9488_dbi_start(void *ili)
{
	return ili9488_power_on(ili);
}

static int ili9488_dbi_show(void *context)
{
	struct ili9488 *ili = context;

	return ili9488_display_on(ili) ?: backlight_enable(ili->backlight);
}

static void ili9488_dbi_stop(void *context)
{
	struct ili9488 *ili = context;

	backlight_disable(ili->backlight);
	ili9488_power_off(ili);
}

int ili9488_dbi_probe(struct panelkit_bus *bus, enum ili9488_interface interface)
{
	struct panelkit_dbi_config config = {
		.bus = bus,
		.align = 1,
		.start = ili9488_dbi_start,
		.show = ili9488_dbi_show,
		.stop = ili9488_dbi_stop,
	};
	struct device *dev = bus->dev;
	struct fwnode_handle *timing;
	struct ili9488 *ili;
	u32 degrees = 0;
	int ret;

	timing = device_get_named_child_node(dev, "panel-timing");
	fwnode_handle_put(timing);
	if (timing)
		return dev_err_probe(dev, -EINVAL, "panel-timing is only for the RGB port\n");

	ili = devm_kzalloc(dev, sizeof(*ili), GFP_KERNEL);
	if (!ili)
		return -ENOMEM;

	ret = panelkit_display_parse_rotation(dev, &config.display) ?:
	      ili9488_init(ili, bus, interface, false);
	if (ret)
		return ret;

	/* The controller turns the picture, so userspace has nothing to correct. */
	device_property_read_u32(dev, "rotation", &degrees);
	ili9488_rotate(ili, degrees);
	config.display.orientation = DRM_MODE_PANEL_ORIENTATION_UNKNOWN;
	drm_mode_copy(&config.display.mode, degrees % 180 ? &ili9488_landscape : &ili9488_portrait);

	config.display.bpc = 6;
	config.format = ili->format;
	config.context = ili;
	ili->drm = panelkit_dbi_register(&config);

	return PTR_ERR_OR_ZERO(ili->drm);
}
EXPORT_SYMBOL_GPL(ili9488_dbi_probe);

void ili9488_dbi_shutdown(struct ili9488 *ili)
{
	drm_atomic_helper_shutdown(ili->drm);
}
EXPORT_SYMBOL_GPL(ili9488_dbi_shutdown);

/* On the RGB port there is no DRM device here, and these helpers do nothing. */
static int ili9488_suspend(struct device *dev)
{
	struct ili9488 *ili = dev_get_drvdata(dev);

	return drm_mode_config_helper_suspend(ili->drm);
}

static int ili9488_resume(struct device *dev)
{
	struct ili9488 *ili = dev_get_drvdata(dev);

	return drm_mode_config_helper_resume(ili->drm);
}

const struct dev_pm_ops ili9488_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(ili9488_suspend, ili9488_resume)
};
EXPORT_SYMBOL_GPL(ili9488_pm_ops);
