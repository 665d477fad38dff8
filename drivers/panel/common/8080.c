// SPDX-License-Identifier: GPL-2.0-only
/* DCS over an 8080 bus (MIPI DBI type B) made of GPIOs. */

#include <linux/bitops.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/module.h>
#include <linux/sched.h>
#include <linux/unaligned.h>

#include <video/mipi_display.h>

#include "8080.h"

#define MAX_WIDTH	18

/* Bytes between chances to reschedule: whole pixels and whole cycles at any width. */
#define BURST_BYTES	1536

struct panelkit_8080 {
	struct panelkit_bus bus;
	struct gpio_descs *db;
	struct gpio_desc *cs;
	struct gpio_desc *dc;
	struct gpio_desc *wr;
	struct gpio_desc *rd;
	unsigned int wr_low_ns;
	unsigned int wr_high_ns;
	/* What the data lines carry, and those for which a failure has left that in doubt. */
	unsigned long word;
	unsigned long unknown;
};

static struct panelkit_8080 *to_panelkit_8080(struct panelkit_bus *bus)
{
	return container_of(bus, struct panelkit_8080, bus);
}

/*
 * Asserts WR and presents a word, in one call. gpiolib's cost grows with the
 * number of lines, so only those that change are passed.
 */
static int present_word(struct panelkit_8080 *link, unsigned long word)
{
	unsigned long changed = (word ^ link->word) | link->unknown;
	struct gpio_desc *lines[1 + MAX_WIDTH];
	unsigned long values = 1;
	unsigned int count = 1;
	int ret;

	lines[0] = link->wr;

	for (; changed; changed &= changed - 1, count++) {
		unsigned int bit = __ffs(changed);

		lines[count] = link->db->desc[bit];
		values |= (word >> bit & 1) << count;
	}

	ret = gpiod_set_array_value_cansleep(count, lines, NULL, &values);
	link->word = word;
	link->unknown = ret ? GENMASK(link->db->ndescs - 1, 0) : 0;

	return ret;
}

/* The controller latches the word as WR is released. */
static int write_cycle(struct panelkit_8080 *link, unsigned long word)
{
	int ret = 0;

	if (word == link->word && !link->unknown)
		gpiod_set_value_cansleep(link->wr, 1);
	else
		ret = present_word(link, word);
	ndelay(link->wr_low_ns);

	gpiod_set_value_cansleep(link->wr, 0);
	ndelay(link->wr_high_ns);

	return ret;
}

static int write_bytes(struct panelkit_8080 *link, const u8 *bytes, size_t len)
{
	size_t i;
	int ret = 0;

	for (i = 0; i < len && !ret; i++)
		ret = write_cycle(link, bytes[i]);

	return ret;
}

/* An RGB565 pixel takes one cycle, and two RGB666 pixels take three. */
static int write_byte_pairs(struct panelkit_8080 *link, const u8 *bytes, size_t len)
{
	size_t i;
	int ret = 0;

	for (i = 0; i + 1 < len && !ret; i += 2)
		ret = write_cycle(link, get_unaligned_be16(&bytes[i]));

	if (i < len && !ret)
		ret = write_cycle(link, bytes[i] << 8);

	return ret;
}

/* The 18 bits of a pixel take one cycle, or two of nine. */
static int write_rgb666(struct panelkit_8080 *link, const u8 *rgb, size_t len)
{
	int ret = 0;

	for (; len >= 3 && !ret; len -= 3, rgb += 3) {
		u32 pixel = (rgb[0] >> 2) << 12 | (rgb[1] >> 2) << 6 | rgb[2] >> 2;

		if (link->db->ndescs == 18)
			ret = write_cycle(link, pixel);
		else
			ret = write_cycle(link, pixel >> 9) ?: write_cycle(link, pixel & 0x1ff);
	}

	return ret;
}

static int begin_command(struct panelkit_8080 *link, u8 command)
{
	int ret;

	gpiod_set_value_cansleep(link->dc, 0);
	gpiod_set_value_cansleep(link->cs, 1);
	ret = write_cycle(link, command);
	gpiod_set_value_cansleep(link->dc, 1);

	return ret;
}

static int panelkit_8080_write(struct panelkit_bus *bus, u8 command, const u8 *params, u8 len)
{
	struct panelkit_8080 *link = to_panelkit_8080(bus);
	int ret;

	ret = begin_command(link, command) ?: write_bytes(link, params, len);
	gpiod_set_value_cansleep(link->cs, 0);

	return ret;
}

static int panelkit_8080_write_pixels(struct panelkit_bus *bus, const u8 *pixels, size_t len)
{
	struct panelkit_8080 *link = to_panelkit_8080(bus);
	int ret;

	ret = begin_command(link, MIPI_DCS_WRITE_MEMORY_START);

	while (len && !ret) {
		size_t burst = min_t(size_t, len, BURST_BYTES);

		if (link->db->ndescs == 8)
			ret = write_bytes(link, pixels, burst);
		else if (link->db->ndescs == 16)
			ret = write_byte_pairs(link, pixels, burst);
		else
			ret = write_rgb666(link, pixels, burst);

		pixels += burst;
		len -= burst;
		cond_resched();
	}

	gpiod_set_value_cansleep(link->cs, 0);

	return ret;
}

/*
 * CS, WR and RD are active low. WR first rises with the first command: if CS is
 * tied low, any earlier edge would be a write.
 */
static void panelkit_8080_set_powered(struct panelkit_bus *bus, bool powered)
{
	struct panelkit_8080 *link = to_panelkit_8080(bus);
	unsigned int i;

	if (powered) {
		gpiod_set_value_cansleep(link->cs, 0);
		gpiod_set_value_cansleep(link->rd, 0);
		return;
	}

	for (i = 0; i < link->db->ndescs; i++)
		gpiod_direction_output(link->db->desc[i], 0);
	link->word = 0;

	gpiod_direction_output(link->dc, 0);
	gpiod_direction_output(link->wr, 1);
	gpiod_direction_output(link->rd, 1);
	gpiod_direction_output(link->cs, 1);
}

static const struct panelkit_bus_ops panelkit_8080_ops = {
	.write = panelkit_8080_write,
	.write_pixels = panelkit_8080_write_pixels,
	.set_powered = panelkit_8080_set_powered,
};

static int panelkit_8080_get_lines(struct device *dev, struct panelkit_8080 *link)
{
	unsigned int width;

	link->db = devm_gpiod_get_array(dev, "db", GPIOD_ASIS);
	if (IS_ERR(link->db))
		return dev_err_probe(dev, PTR_ERR(link->db), "cannot get db-gpios\n");

	width = link->db->ndescs;
	if (width != 8 && width != 9 && width != 16 && width != 18)
		return dev_err_probe(dev, -EINVAL, "db-gpios has %u lines, not 8, 9, 16 or 18\n",
				     width);

	link->dc = devm_gpiod_get(dev, "dc", GPIOD_ASIS);
	if (IS_ERR(link->dc))
		return dev_err_probe(dev, PTR_ERR(link->dc), "cannot get dc-gpios\n");

	link->wr = devm_gpiod_get(dev, "wr", GPIOD_ASIS);
	if (IS_ERR(link->wr))
		return dev_err_probe(dev, PTR_ERR(link->wr), "cannot get wr-gpios\n");

	link->rd = devm_gpiod_get_optional(dev, "rd", GPIOD_ASIS);
	if (IS_ERR(link->rd))
		return dev_err_probe(dev, PTR_ERR(link->rd), "cannot get rd-gpios\n");

	link->cs = devm_gpiod_get_optional(dev, "cs", GPIOD_ASIS);
	if (IS_ERR(link->cs))
		return dev_err_probe(dev, PTR_ERR(link->cs), "cannot get cs-gpios\n");

	return 0;
}

/**
 * panelkit_8080_create - make a device-managed, write-only bus of a device's GPIOs
 * @dev: the device
 * @wr_low_ns: least time for which WR is low, which also covers data setup
 * @wr_high_ns: least time for which WR is high, which also covers data hold
 *
 * The lines are left as they are until the first panelkit_bus_set_powered(false).
 * That takes CS and RD low, which is a read, so hold the controller in reset first.
 *
 * At 9 and 18 bits the bus carries RGB666 only.
 *
 * Return: the bus, or an error pointer after logging the cause.
 */
struct panelkit_bus *panelkit_8080_create(struct device *dev, unsigned int wr_low_ns,
					  unsigned int wr_high_ns)
{
	struct panelkit_8080 *link;
	int ret;

	link = devm_kzalloc(dev, sizeof(*link), GFP_KERNEL);
	if (!link)
		return ERR_PTR(-ENOMEM);

	link->wr_low_ns = wr_low_ns;
	link->wr_high_ns = wr_high_ns;
	panelkit_bus_init(&link->bus, dev, &panelkit_8080_ops);

	ret = panelkit_8080_get_lines(dev, link);
	if (ret)
		return ERR_PTR(ret);

	return &link->bus;
}
EXPORT_SYMBOL_GPL(panelkit_8080_create);

unsigned int panelkit_8080_width(struct panelkit_bus *bus)
{
	return to_panelkit_8080(bus)->db->ndescs;
}
EXPORT_SYMBOL_GPL(panelkit_8080_width);

MODULE_AUTHOR("The panelkit project");
MODULE_DESCRIPTION("8080 GPIO transport of the panelkit drivers");
MODULE_LICENSE("GPL");
