// SPDX-License-Identifier: GPL-2.0-only
/* The ILI9488 as a panel on its 16-bit or 18-bit RGB port, set up over SPI. */

#include <linux/backlight.h>
#include <linux/export.h>
#include <linux/media-bus-format.h>

#include <drm/drm_panel.h>

#include "ili9488.h"
#include "../common/mode.h"

/* Section 5.4 of the module's datasheet. */
#define T_CYCD_NS	50

/* The datasheet has no such limits. They only catch slips of the pen. */
#define MIN_CLOCK_HZ	1000000
#define MAX_BLANKING	1023

struct ili9488_rgb {
	struct ili9488 ili;
	struct drm_panel panel;
	struct panelkit_display display;
	/* Protects @ili and @stopped: unbind and shutdown can race with a modeset. */
	struct mutex lock;
	bool stopped;
};

/* 60 Hz. Only the fastest clock is from the datasheet. */
static const struct display_timing ili9488_rgb_timing = {
	.pixelclock = { MIN_CLOCK_HZ, 12480000, NSEC_PER_SEC / T_CYCD_NS },
	.hactive = { ILI9488_WIDTH, ILI9488_WIDTH, ILI9488_WIDTH },
	.hfront_porch = { 3, 46, MAX_BLANKING },
	.hsync_len = { 3, 10, MAX_BLANKING },
	.hback_porch = { 3, 40, MAX_BLANKING },
	.vactive = { ILI9488_HEIGHT, ILI9488_HEIGHT, ILI9488_HEIGHT },
	.vfront_porch = { 2, 8, MAX_BLANKING },
	.vsync_len = { 1, 4, MAX_BLANKING },
	.vback_porch = { 2, 8, MAX_BLANKING },
	.flags = DISPLAY_FLAGS_HSYNC_LOW | DISPLAY_FLAGS_VSYNC_LOW | DISPLAY_FLAGS_DE_HIGH |
		 DISPLAY_FLAGS_PIXDATA_NEGEDGE | DISPLAY_FLAGS_SYNC_NEGEDGE,
};

static const struct panelkit_limits ili9488_rgb_limits = {
	.clock_hz = { MIN_CLOCK_HZ, NSEC_PER_SEC / T_CYCD_NS },
	.h = {
		.active = ILI9488_WIDTH,
		.front_porch = { 3, MAX_BLANKING },
		.sync = { 3, MAX_BLANKING },
		.back_porch = { 3, MAX_BLANKING },
	},
	.v = {
		.active = ILI9488_HEIGHT,
		.front_porch = { 2, MAX_BLANKING },
		.sync = { 1, MAX_BLANKING },
		.back_porch = { 2, MAX_BLANKING },
	},
};

static struct ili9488_rgb *to_ili9488_rgb(struct drm_panel *panel)
{
	return container_of(panel, struct ili9488_rgb, panel);
}

static int ili9488_rgb_prepare(struct drm_panel *panel)
{
	struct ili9488_rgb *rgb = to_ili9488_rgb(panel);
	int ret;

	mutex_lock(&rgb->lock);
	ret = rgb->stopped ? -ENODEV : ili9488_power_on(&rgb->ili);
	mutex_unlock(&rgb->lock);

	return ret;
}

/* The controller runs from the dot clock, so it wakes and sleeps while video is on. */
static int ili9488_rgb_enable(struct drm_panel *panel)
{
	struct ili9488_rgb *rgb = to_ili9488_rgb(panel);
	int ret;

	mutex_lock(&rgb->lock);
	ret = ili9488_display_on(&rgb->ili);
	if (ret)
		ili9488_display_off(&rgb->ili);
	mutex_unlock(&rgb->lock);

	return ret;
}

static int ili9488_rgb_disable(struct drm_panel *panel)
{
	struct ili9488_rgb *rgb = to_ili9488_rgb(panel);

	mutex_lock(&rgb->lock);
	ili9488_display_off(&rgb->ili);
	mutex_unlock(&rgb->lock);

	return 0;
}

static int ili9488_rgb_unprepare(struct drm_panel *panel)
{
	struct ili9488_rgb *rgb = to_ili9488_rgb(panel);

	mutex_lock(&rgb->lock);
	if (!rgb->stopped)
		ili9488_power_off(&rgb->ili);
	mutex_unlock(&rgb->lock);

	return 0;
}

static int ili9488_rgb_get_modes(struct drm_panel *panel, struct drm_connector *connector)
{
	panelkit_link_controller(panel->dev, connector);

	return panelkit_display_get_modes(&to_ili9488_rgb(panel)->display, connector);
}

static enum drm_panel_orientation ili9488_rgb_get_orientation(struct drm_panel *panel)
{
	return to_ili9488_rgb(panel)->display.orientation;
}

static int ili9488_rgb_get_timings(struct drm_panel *panel, unsigned int num_timings,
				   struct display_timing *timings)
{
	if (timings && num_timings)
		timings[0] = ili9488_rgb_timing;

	return 1;
}

static const struct drm_panel_funcs ili9488_rgb_funcs = {
	.prepare = ili9488_rgb_prepare,
	.enable = ili9488_rgb_enable,
	.disable = ili9488_rgb_disable,
	.unprepare = ili9488_rgb_unprepare,
	.get_modes = ili9488_rgb_get_modes,
	.get_orientation = ili9488_rgb_get_orientation,
	.get_timings = ili9488_rgb_get_timings,
};

void ili9488_rgb_shutdown(struct ili9488 *ili)
{
	struct ili9488_rgb *rgb = container_of(ili, struct ili9488_rgb, ili);

	mutex_lock(&rgb->lock);
	if (ili->awake)
		backlight_disable(ili->backlight);
	ili9488_power_off(ili);
	rgb->stopped = true;
	mutex_unlock(&rgb->lock);
}
EXPORT_SYMBOL_GPL(ili9488_rgb_shutdown);

static void ili9488_rgb_stop(void *ili)
{
	ili9488_rgb_shutdown(ili);
}

static int ili9488_rgb_parse_display(struct device *dev, struct panelkit_display *display)
{
	int ret;

	ret = panelkit_display_parse_timing(dev, display, &ili9488_rgb_timing,
					    &ili9488_rgb_limits);
	if (ret)
		return ret;

	if (display->mode.flags & (DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_PVSYNC) ||
	    display->bus_flags & (DRM_BUS_FLAG_PIXDATA_DRIVE_POSEDGE |
				  DRM_BUS_FLAG_SYNC_DRIVE_POSEDGE))
		return dev_err_probe(dev, -EINVAL,
				     "panel-timing: hsync-, vsync-, pixelclk- and syncclk-active must be 0\n");

	display->mode.width_mm = ILI9488_WIDTH_MM;
	display->mode.height_mm = ILI9488_HEIGHT_MM;
	display->bpc = 6;

	return panelkit_display_parse_rotation(dev, display);
}

int ili9488_rgb_probe(struct panelkit_bus *bus, enum ili9488_interface interface)
{
	struct device *dev = bus->dev;
	struct ili9488_rgb *rgb;
	int ret;

	rgb = devm_drm_panel_alloc(dev, struct ili9488_rgb, panel, &ili9488_rgb_funcs,
				   DRM_MODE_CONNECTOR_DPI);
	if (IS_ERR(rgb))
		return PTR_ERR(rgb);

	mutex_init(&rgb->lock);

	ret = ili9488_rgb_parse_display(dev, &rgb->display) ?:
	      ili9488_init(&rgb->ili, bus, interface, true);
	if (ret)
		return ret;

	rgb->display.bus_format = rgb->ili.format == PANELKIT_RGB565 ? MEDIA_BUS_FMT_RGB565_1X16 :
								       MEDIA_BUS_FMT_RGB666_1X18;

	rgb->panel.backlight = rgb->ili.backlight;

	ret = devm_add_action_or_reset(dev, ili9488_rgb_stop, &rgb->ili);
	if (ret)
		return ret;

	return devm_drm_panel_add(dev, &rgb->panel);
}
EXPORT_SYMBOL_GPL(ili9488_rgb_probe);
