/* SPDX-License-Identifier: GPL-2.0-only */
/* What LVDS modules with strap pins and a power sequence have in common. */

#ifndef PANELKIT_LVDS_H
#define PANELKIT_LVDS_H

#include <linux/mutex.h>

#include <drm/drm_panel.h>

#include "../common/mode.h"
#include "../common/power.h"

#define PANELKIT_LVDS_MAX_STRAPS	5

/* A strap level for a pin that the module ignores in the chosen mode. */
#define PANELKIT_STRAP_ANY		(-1)

struct gpio_desc;
struct panelkit_lvds;
struct platform_device;

/**
 * struct panelkit_lvds_desc - one module's datasheet
 * @vendor: prefix of the module's own device tree properties
 * @supply: the logic supply, which is first on and last off
 * @timing: the default mode, with ranges in which every combination is valid
 * @limits: what a panel-timing node must keep to
 * @width_mm: width of the active area
 * @height_mm: height of the active area
 * @off_ms: least time from logic supply off to logic supply on
 * @video_to_backlight_ms: least time from valid video to backlight on
 * @backlight_to_video_ms: least time from backlight off to the end of video
 * @power_on: optional; runs with the logic supply on and the straps driven
 * @power_off: optional; undoes @power_on, however far that came
 * @take_over: optional; holds whichever of its rails are on at probe
 */
struct panelkit_lvds_desc {
	const char *vendor;
	const char *supply;
	const struct display_timing *timing;
	const struct panelkit_limits *limits;
	unsigned int width_mm;
	unsigned int height_mm;
	unsigned int off_ms;
	unsigned int video_to_backlight_ms;
	unsigned int backlight_to_video_ms;
	int (*power_on)(struct panelkit_lvds *lvds);
	void (*power_off)(struct panelkit_lvds *lvds);
	void (*take_over)(struct panelkit_lvds *lvds);
};

struct panelkit_lvds {
	struct drm_panel panel;
	const struct panelkit_lvds_desc *desc;
	struct panelkit_display display;
	bool flip_horizontal;
	bool flip_vertical;

	struct panelkit_rail supply;
	struct {
		struct gpio_desc *gpio;
		bool level;
	} straps[PANELKIT_LVDS_MAX_STRAPS];
	unsigned int num_straps;

	/* Protects what follows: unbind and shutdown can race with a modeset. */
	struct mutex lock;
	ktime_t off_since;
	bool powered;
	bool lit;
	bool stopped;
};

int panelkit_lvds_init(struct device *dev, struct panelkit_lvds *lvds,
		       const struct panelkit_lvds_desc *desc);
int panelkit_lvds_add_strap(struct panelkit_lvds *lvds, const char *pin, int level,
			    const char *setting);
int panelkit_lvds_register(struct panelkit_lvds *lvds);
void panelkit_lvds_shutdown(struct platform_device *pdev);

#endif
