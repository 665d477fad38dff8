/* SPDX-License-Identifier: GPL-2.0-only */
/* The Ilitek ILI9488 in the PV035HV, whatever the transport. */

#ifndef PANELKIT_ILI9488_H
#define PANELKIT_ILI9488_H

#include <linux/pm.h>

#include "../common/bus.h"
#include "../common/power.h"
#include "script.h"

#define ILI9488_WIDTH		320
#define ILI9488_HEIGHT		480
#define ILI9488_WIDTH_MM	49
#define ILI9488_HEIGHT_MM	73

struct backlight_device;
struct drm_device;
struct gpio_desc;
struct gpio_descs;

/* The levels of IM2:0. */
enum ili9488_interface {
	ILI9488_8080_18BIT = 0,
	ILI9488_8080_9BIT = 1,
	ILI9488_8080_16BIT = 2,
	ILI9488_8080_8BIT = 3,
	ILI9488_SPI_3LINE = 5,
	ILI9488_SPI_4LINE = 7,
};

struct ili9488 {
	struct panelkit_bus *bus;
	enum ili9488_interface interface;
	/* Pixels come through the RGB port, and only commands over the bus. */
	bool rgb_port;
	enum panelkit_format format;

	struct panelkit_rail iovcc;
	struct panelkit_rail vci;
	struct gpio_desc *reset;
	struct gpio_descs *im;
	struct backlight_device *backlight;

	struct panelkit_script vendor_init;
	u8 address_mode;
	u8 display_function[3];

	bool powered;
	bool awake;
	ktime_t reset_at;
	ktime_t woken_at;

	/* Unless @rgb_port. */
	struct drm_device *drm;
};

int ili9488_init(struct ili9488 *ili, struct panelkit_bus *bus, enum ili9488_interface interface,
		 bool rgb_port);
void ili9488_rotate(struct ili9488 *ili, unsigned int degrees);

/* The caller runs these one at a time. */
int ili9488_power_on(struct ili9488 *ili);
int ili9488_display_on(struct ili9488 *ili);
void ili9488_display_off(struct ili9488 *ili);
void ili9488_power_off(struct ili9488 *ili);

/* As a DRM device of its own. */
int ili9488_dbi_probe(struct panelkit_bus *bus, enum ili9488_interface interface);
void ili9488_dbi_shutdown(struct ili9488 *ili);
extern const struct dev_pm_ops ili9488_pm_ops;

/* As a panel on the RGB port. */
int ili9488_rgb_probe(struct panelkit_bus *bus, enum ili9488_interface interface);
void ili9488_rgb_shutdown(struct ili9488 *ili);

#endif
