/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The device tree settings and strap pins that the LVDS modules have in common.
 * panel-lvds knows neither straps nor a power sequence, which is in each driver.
 */

#ifndef PANELKIT_LVDS_H
#define PANELKIT_LVDS_H

#include <linux/mutex.h>

#include <drm/drm_panel.h>

#include "../common/mode.h"

#define PANELKIT_LVDS_MAX_STRAPS	5

/* A strap level for a pin that the module ignores in the chosen mode. */
#define PANELKIT_STRAP_ANY		(-1)

struct gpio_desc;

/**
 * struct panelkit_lvds_desc - one module's glass
 * @vendor: prefix of the module's own device tree properties
 * @timing: the default mode, with ranges in which every combination is valid
 * @limits: what a panel-timing node must keep to
 * @width_mm: width of the active area
 * @height_mm: height of the active area
 */
struct panelkit_lvds_desc {
	const char *vendor;
	const struct display_timing *timing;
	const struct panelkit_limits *limits;
	unsigned int width_mm;
	unsigned int height_mm;
};

struct panelkit_lvds {
	struct drm_panel panel;
	const struct panelkit_lvds_desc *desc;
	struct panelkit_display display;
	bool flip_horizontal;
	bool flip_vertical;

	struct {
		struct gpio_desc *gpio;
		bool level;
	} straps[PANELKIT_LVDS_MAX_STRAPS];
	unsigned int num_straps;

	/* For the driver's power sequence, as shutdown can race with a modeset. */
	struct mutex lock;
	bool powered;
	bool stopped;
};

int panelkit_lvds_parse(struct panelkit_lvds *lvds, const struct panelkit_lvds_desc *desc);
int panelkit_lvds_add_strap(struct panelkit_lvds *lvds, const char *pin, int level,
			    const char *setting);
void panelkit_lvds_drive_straps(struct panelkit_lvds *lvds, bool powered);

/* For struct drm_panel_funcs. */
int panelkit_lvds_get_modes(struct drm_panel *panel, struct drm_connector *connector);
enum drm_panel_orientation panelkit_lvds_get_orientation(struct drm_panel *panel);
int panelkit_lvds_get_timings(struct drm_panel *panel, unsigned int num_timings,
			      struct display_timing *timings);

#endif
