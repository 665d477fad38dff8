/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A link that carries DCS commands to a display controller.
 *
 * This stands where struct mipi_dbi would. DRM_MIPI_DBI has no prompt, and
 * kernels such as Debian's lack it. It also has no 8080 bus, and no way to take
 * the lines low while the module has no power.
 */

#ifndef PANELKIT_BUS_H
#define PANELKIT_BUS_H

#include <linux/bits.h>
#include <linux/mutex.h>
#include <linux/types.h>

struct device;
struct panelkit_bus;

/* In memory, a pixel is big-endian RGB565 or the three bytes R, G, B. */
enum panelkit_format {
	PANELKIT_RGB565,
	PANELKIT_RGB666,
	PANELKIT_RGB888,
};

/**
 * struct panelkit_bus_ops - a transport
 * @write: send a command with parameters, which need not be safe for DMA
 * @write_pixels: send write_memory_start with pixels from kmalloc()
 * @read: optional; read a command's one-byte answer
 * @set_powered: move the lines to their idle levels, or drive them
 *	all low so that none feeds an unpowered module
 */
struct panelkit_bus_ops {
	int (*write)(struct panelkit_bus *bus, u8 command, const u8 *params, u8 len);
	int (*write_pixels)(struct panelkit_bus *bus, const u8 *pixels, size_t len);
	int (*read)(struct panelkit_bus *bus, u8 command, u8 *value);
	void (*set_powered)(struct panelkit_bus *bus, bool powered);
};

struct panelkit_bus {
	struct device *dev;
	const struct panelkit_bus_ops *ops;
	bool readable;
	/* Keeps a command from sysfs out of the middle of a frame. */
	struct mutex lock;
};

void panelkit_bus_init(struct panelkit_bus *bus, struct device *dev,
		       const struct panelkit_bus_ops *ops);
void panelkit_bus_set_powered(struct panelkit_bus *bus, bool powered);
int panelkit_bus_write(struct panelkit_bus *bus, u8 command, const u8 *params, u8 len);
int panelkit_bus_write_pixels(struct panelkit_bus *bus, const u8 *pixels, size_t len);
int panelkit_bus_read(struct panelkit_bus *bus, u8 command, u8 *value);
int panelkit_bus_set_window(struct panelkit_bus *bus, u16 x, u16 y, u16 width, u16 height);

static inline int panelkit_bus_command(struct panelkit_bus *bus, u8 command)
{
	return panelkit_bus_write(bus, command, NULL, 0);
}

static inline int panelkit_bus_set(struct panelkit_bus *bus, u8 command, u8 value)
{
	return panelkit_bus_write(bus, command, &value, 1);
}

int panelkit_parse_format(struct device *dev, enum panelkit_format *format,
			  unsigned long supported, const char *interface);

#endif
