// SPDX-License-Identifier: GPL-2.0-only
/* A link that carries DCS commands to a display controller. */

#include <linux/device.h>
#include <linux/export.h>
#include <linux/property.h>
#include <linux/unaligned.h>

#include <video/mipi_display.h>

#include "bus.h"

void panelkit_bus_init(struct panelkit_bus *bus, struct device *dev,
		       const struct panelkit_bus_ops *ops)
{
	bus->dev = dev;
	bus->ops = ops;
	mutex_init(&bus->lock);
}
EXPORT_SYMBOL_GPL(panelkit_bus_init);

void panelkit_bus_set_powered(struct panelkit_bus *bus, bool powered)
{
	mutex_lock(&bus->lock);
	bus->ops->set_powered(bus, powered);
	mutex_unlock(&bus->lock);
}
EXPORT_SYMBOL_GPL(panelkit_bus_set_powered);

static int bus_report(struct panelkit_bus *bus, u8 command, int ret)
{
	if (ret)
		dev_err_ratelimited(bus->dev, "command %02Xh failed: %pe\n", command, ERR_PTR(ret));

	return ret;
}

int panelkit_bus_write(struct panelkit_bus *bus, u8 command, const u8 *params, u8 len)
{
	int ret;

	mutex_lock(&bus->lock);
	ret = bus->ops->write(bus, command, params, len);
	mutex_unlock(&bus->lock);

	return bus_report(bus, command, ret);
}
EXPORT_SYMBOL_GPL(panelkit_bus_write);

int panelkit_bus_write_pixels(struct panelkit_bus *bus, const u8 *pixels, size_t len)
{
	int ret;

	mutex_lock(&bus->lock);
	ret = bus->ops->write_pixels(bus, pixels, len);
	mutex_unlock(&bus->lock);

	return bus_report(bus, MIPI_DCS_WRITE_MEMORY_START, ret);
}
EXPORT_SYMBOL_GPL(panelkit_bus_write_pixels);

int panelkit_bus_read(struct panelkit_bus *bus, u8 command, u8 *value)
{
	int ret;

	if (!bus->readable)
		return -EOPNOTSUPP;

	mutex_lock(&bus->lock);
	ret = bus->ops->read(bus, command, value);
	mutex_unlock(&bus->lock);

	return bus_report(bus, command, ret);
}
EXPORT_SYMBOL_GPL(panelkit_bus_read);

static int bus_set_address(struct panelkit_bus *bus, u8 command, u16 first, u16 count)
{
	u8 params[4];

	put_unaligned_be16(first, &params[0]);
	put_unaligned_be16(first + count - 1, &params[2]);

	return panelkit_bus_write(bus, command, params, sizeof(params));
}

int panelkit_bus_set_window(struct panelkit_bus *bus, u16 x, u16 y, u16 width, u16 height)
{
	return bus_set_address(bus, MIPI_DCS_SET_COLUMN_ADDRESS, x, width) ?:
	       bus_set_address(bus, MIPI_DCS_SET_PAGE_ADDRESS, y, height);
}
EXPORT_SYMBOL_GPL(panelkit_bus_set_window);

/**
 * panelkit_parse_format - read the "format" property
 * @dev: the panel
 * @format: holds the default, and receives the choice
 * @supported: a BIT() for each format that the interface carries
 * @interface: the interface, for messages
 *
 * Return: 0, or a negative error code after logging the cause.
 */
int panelkit_parse_format(struct device *dev, enum panelkit_format *format,
			  unsigned long supported, const char *interface)
{
	static const char * const names[] = {
		[PANELKIT_RGB565] = "r5g6b5",
		[PANELKIT_RGB666] = "r6x2g6x2b6x2",
		[PANELKIT_RGB888] = "r8g8b8",
	};
	const char *name = "";
	int index;

	if (!device_property_present(dev, "format"))
		return 0;

	device_property_read_string(dev, "format", &name);
	index = match_string(names, ARRAY_SIZE(names), name);
	if (index < 0 || !(supported & BIT(index)))
		return dev_err_probe(dev, -EINVAL,
				     "format \"%s\" is not supported on %s; the default is \"%s\"\n",
				     name, interface, names[*format]);

	*format = index;

	return 0;
}
EXPORT_SYMBOL_GPL(panelkit_parse_format);
