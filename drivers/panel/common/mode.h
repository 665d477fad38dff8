/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A panel's one mode, and what its connector says about it.
 *
 * of_get_drm_panel_display_mode() takes any panel-timing node. Here the node is
 * optional, and is held to the datasheet.
 */

#ifndef PANELKIT_MODE_H
#define PANELKIT_MODE_H

#include <drm/drm_connector.h>
#include <drm/drm_modes.h>
#include <video/display_timing.h>

struct device;

/* Inclusive. A range that is left out (@max is 0) allows any value. */
struct panelkit_range {
	u32 min;
	u32 max;
};

/*
 * Datasheets limit sums, such as the period or the back porch with the pulse,
 * which struct display_timing cannot express.
 */
struct panelkit_axis_limits {
	u32 active;
	struct panelkit_range front_porch;
	struct panelkit_range sync;
	struct panelkit_range back_porch;
	struct panelkit_range sync_and_back_porch;
	struct panelkit_range total;
};

struct panelkit_limits {
	struct panelkit_range clock_hz;
	struct panelkit_axis_limits h;
	struct panelkit_axis_limits v;
};

struct panelkit_display {
	struct drm_display_mode mode;
	unsigned int bpc;
	u32 bus_format;
	u32 bus_flags;
	enum drm_panel_orientation orientation;
};

int panelkit_display_parse_timing(struct device *dev, struct panelkit_display *display,
				  const struct display_timing *typical,
				  const struct panelkit_limits *limits);
int panelkit_display_parse_rotation(struct device *dev, struct panelkit_display *display);
int panelkit_display_get_modes(const struct panelkit_display *display,
			       struct drm_connector *connector);
void panelkit_link_controller(struct device *panel, struct drm_connector *connector);

#endif
