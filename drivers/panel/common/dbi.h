/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A DRM device for a controller with frame memory that the CPU fills over a bus.
 *
 * The drm_mipi_dbi helpers cannot widen a window to the even bounds that the
 * RM69330 needs, cannot send an RGB565 framebuffer to a controller in a three-byte
 * format, and do not tell a driver whether a frame arrived, on which the light
 * must wait. See also bus.h.
 */

#ifndef PANELKIT_DBI_H
#define PANELKIT_DBI_H

#include "bus.h"
#include "mode.h"

struct drm_device;

/**
 * struct panelkit_dbi_config - the controller behind the device
 * @bus: the way to it
 * @format: the pixels that it expects
 * @display: its mode, as the frame memory is addressed
 * @x_offset: the column of frame memory that holds the first pixel
 * @align: windows start and end at multiples of this power of two
 * @context: the argument of the callbacks
 * @start: power up, until the frame memory can be written
 * @show: light up, now that the frame memory holds a picture
 * @stop: go dark and power down; follows each @start that succeeded
 */
struct panelkit_dbi_config {
	struct panelkit_bus *bus;
	enum panelkit_format format;
	struct panelkit_display display;
	unsigned int x_offset;
	unsigned int align;
	void *context;
	int (*start)(void *context);
	int (*show)(void *context);
	void (*stop)(void *context);
};

struct drm_device *panelkit_dbi_register(const struct panelkit_dbi_config *config);

#endif
