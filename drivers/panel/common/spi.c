// SPDX-License-Identifier: GPL-2.0-only
/* DCS over 4-line and 3-line SPI (MIPI DBI type C, options 3 and 1). */

#include <linux/gpio/consumer.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/sizes.h>
#include <linux/spi/spi.h>
#include <linux/unaligned.h>

#include <video/mipi_display.h>

#include "spi.h"

/* The first bit of a 3-line word tells data from a command. */
#define WORD_DATA	BIT(8)

/* Eight 9-bit words fill nine bytes. */
#define BLOCK_WORDS	8
#define BLOCK_BYTES	9

#define BUFFER_WORDS	SZ_16K

struct panelkit_spi {
	struct panelkit_bus bus;
	struct spi_device *spi;
	struct gpio_desc *dc;
	u32 write_hz;
	u32 read_hz;
	/* 3-line only: the SPI controller has no 9-bit words, so they are sent as bytes. */
	bool packed;
	/* The longest transfer, in words. */
	size_t max_words;
	void *tx;
	u8 *rx;
};

static struct panelkit_spi *to_panelkit_spi(struct panelkit_bus *bus)
{
	return container_of(bus, struct panelkit_spi, bus);
}

static int send_bytes(struct panelkit_spi *link, bool data, const u8 *bytes, size_t len)
{
	int ret;

	gpiod_set_value_cansleep(link->dc, data);

	while (len) {
		struct spi_transfer transfer = {
			.tx_buf = bytes,
			.len = min(len, link->max_words),
			.bits_per_word = 8,
			.speed_hz = link->write_hz,
		};

		ret = spi_sync_transfer(link->spi, &transfer, 1);
		if (ret)
			return ret;

		bytes += transfer.len;
		len -= transfer.len;
	}

	return 0;
}

static int send_4line(struct panelkit_spi *link, u8 command, const u8 *data, size_t len)
{
	u8 *tx = link->tx;
	int ret;

	tx[0] = command;
	ret = send_bytes(link, false, tx, 1);
	if (ret || !len)
		return ret;

	return send_bytes(link, true, data, len);
}

/*
 * Starts the buffer with a command that @len data words will follow, and returns
 * the number of words. Packed words must fill whole blocks. The no-ops that make
 * up the count go first: after the command they would end its data.
 */
static size_t begin_words(struct panelkit_spi *link, u8 command, size_t len)
{
	size_t padding = link->packed ? round_up(1 + len, BLOCK_WORDS) - (1 + len) : 0;
	u16 *words = link->tx;

	memset16(words, MIPI_DCS_NOP, padding);
	words[padding] = command;

	return padding + 1;
}

/* Makes a transfer of the first @count words in the buffer, packing them in place. */
static void finish_words(struct panelkit_spi *link, size_t count, struct spi_transfer *transfer)
{
	const u16 *w = link->tx;
	u8 *out = link->tx;

	transfer->tx_buf = link->tx;

	if (!link->packed) {
		transfer->bits_per_word = 9;
		transfer->len = count * sizeof(*w);
		return;
	}

	transfer->bits_per_word = 8;
	transfer->len = count / BLOCK_WORDS * BLOCK_BYTES;

	for (; count; count -= BLOCK_WORDS, w += BLOCK_WORDS, out += BLOCK_BYTES) {
		u64 first = (u64)w[0] << 55 | (u64)w[1] << 46 | (u64)w[2] << 37 | (u64)w[3] << 28 |
			    (u64)w[4] << 19 | (u64)w[5] << 10 | (u64)w[6] << 1 | w[7] >> 8;
		u8 last = w[7] & 0xff;

		put_unaligned_be64(first, out);
		out[8] = last;
	}
}

static int send_3line(struct panelkit_spi *link, u8 command, const u8 *data, size_t len)
{
	size_t used = begin_words(link, command, len);
	int ret;

	do {
		struct spi_transfer transfer = { .speed_hz = link->write_hz };
		size_t i, count = min(len, link->max_words - used);
		u16 *words = (u16 *)link->tx + used;

		for (i = 0; i < count; i++)
			words[i] = WORD_DATA | data[i];

		finish_words(link, used + count, &transfer);
		ret = spi_sync_transfer(link->spi, &transfer, 1);

		data += count;
		len -= count;
		used = 0;
	} while (len && !ret);

	return ret;
}

static int panelkit_spi_write(struct panelkit_bus *bus, u8 command, const u8 *params, u8 len)
{
	struct panelkit_spi *link = to_panelkit_spi(bus);
	u8 *copy = link->tx + sizeof(u64);

	if (!link->dc)
		return send_3line(link, command, params, len);

	if (len)
		memcpy(copy, params, len);

	return send_4line(link, command, copy, len);
}

static int panelkit_spi_write_pixels(struct panelkit_bus *bus, const u8 *pixels, size_t len)
{
	struct panelkit_spi *link = to_panelkit_spi(bus);

	if (!link->dc)
		return send_3line(link, MIPI_DCS_WRITE_MEMORY_START, pixels, len);

	return send_4line(link, MIPI_DCS_WRITE_MEMORY_START, pixels, len);
}

/* One message, as releasing chip select would abort the read. */
static int panelkit_spi_read(struct panelkit_bus *bus, u8 command, u8 *value)
{
	struct panelkit_spi *link = to_panelkit_spi(bus);
	struct spi_transfer transfers[] = {
		{ .tx_buf = link->tx, .len = 1, .bits_per_word = 8, .speed_hz = link->read_hz },
		{ .rx_buf = link->rx, .len = 1, .bits_per_word = 8, .speed_hz = link->read_hz },
	};
	int ret;

	if (link->dc) {
		*(u8 *)link->tx = command;
		gpiod_set_value_cansleep(link->dc, 0);
	} else {
		finish_words(link, begin_words(link, command, 0), &transfers[0]);
	}

	ret = spi_sync_transfer(link->spi, transfers, ARRAY_SIZE(transfers));
	if (ret)
		return ret;

	*value = *link->rx;

	return 0;
}

static void panelkit_spi_set_powered(struct panelkit_bus *bus, bool powered)
{
	if (!powered)
		gpiod_set_value_cansleep(to_panelkit_spi(bus)->dc, 0);
}

static const struct panelkit_bus_ops panelkit_spi_ops = {
	.write = panelkit_spi_write,
	.write_pixels = panelkit_spi_write_pixels,
	.read = panelkit_spi_read,
	.set_powered = panelkit_spi_set_powered,
};

static int panelkit_spi_setup(struct panelkit_spi *link, const struct panelkit_spi_limits *limits)
{
	struct spi_device *spi = link->spi;
	size_t max_bytes = spi_max_transfer_size(spi);
	u32 mode = spi->mode & SPI_MODE_X_MASK;
	struct device *dev = &spi->dev;
	u32 limit_hz;

	if (mode != SPI_MODE_0 && mode != SPI_MODE_3)
		return dev_err_probe(dev, -EINVAL,
				     "data is sampled on the rising edge: give spi-cpol and spi-cpha, or neither\n");

	link->dc = devm_gpiod_get_optional(dev, "dc", GPIOD_OUT_LOW);
	if (IS_ERR(link->dc))
		return dev_err_probe(dev, PTR_ERR(link->dc), "cannot get dc-gpios\n");

	limit_hz = link->dc ? limits->write_4line_hz : limits->write_3line_hz;
	if (!limit_hz)
		return dev_err_probe(dev, -EINVAL, "no dc-gpios, and there is no 3-line mode\n");

	if (spi->max_speed_hz > limit_hz)
		dev_warn(dev, "spi-max-frequency is %u Hz; keeping to the limit of %u Hz\n",
			 spi->max_speed_hz, limit_hz);

	link->write_hz = min_not_zero(spi->max_speed_hz, limit_hz);
	link->read_hz = min(link->write_hz, limits->read_hz);
	link->packed = !link->dc && !spi_is_bpw_supported(spi, 9);

	if (link->dc)
		link->max_words = max_bytes;
	else if (link->packed)
		link->max_words = min_t(size_t, max_bytes / BLOCK_BYTES,
					BUFFER_WORDS / BLOCK_WORDS) * BLOCK_WORDS;
	else
		link->max_words = min_t(size_t, max_bytes / sizeof(u16), BUFFER_WORDS);

	if (!link->max_words)
		return dev_err_probe(dev, -EINVAL, "SPI transfers of %zu bytes are too short\n",
				     max_bytes);

	link->bus.readable = !device_property_read_bool(dev, "write-only") &&
			     !(spi->mode & (SPI_NO_RX | SPI_3WIRE)) &&
			     !(spi->controller->flags & SPI_CONTROLLER_NO_RX);

	return 0;
}

/**
 * panelkit_spi_create - make a device-managed bus of an SPI device
 * @spi: the device, which is 4-line if it has dc-gpios
 * @limits: the clocks not to exceed, whatever the device tree allows
 *
 * Return: the bus, or an error pointer after logging the cause.
 */
struct panelkit_bus *panelkit_spi_create(struct spi_device *spi,
					 const struct panelkit_spi_limits *limits)
{
	struct device *dev = &spi->dev;
	struct panelkit_spi *link;
	int ret;

	link = devm_kzalloc(dev, sizeof(*link), GFP_KERNEL);
	if (!link)
		return ERR_PTR(-ENOMEM);

	link->spi = spi;
	panelkit_bus_init(&link->bus, dev, &panelkit_spi_ops);

	ret = panelkit_spi_setup(link, limits);
	if (ret)
		return ERR_PTR(ret);

	link->tx = devm_kmalloc(dev, link->dc ? sizeof(u64) + U8_MAX : BUFFER_WORDS * sizeof(u16),
				GFP_KERNEL);
	link->rx = devm_kzalloc(dev, 1, GFP_KERNEL);
	if (!link->tx || !link->rx)
		return ERR_PTR(-ENOMEM);

	return &link->bus;
}
EXPORT_SYMBOL_GPL(panelkit_spi_create);

bool panelkit_spi_is_3line(struct panelkit_bus *bus)
{
	return !to_panelkit_spi(bus)->dc;
}
EXPORT_SYMBOL_GPL(panelkit_spi_is_3line);

MODULE_AUTHOR("The panelkit project");
MODULE_DESCRIPTION("SPI transport of the panelkit drivers");
MODULE_LICENSE("GPL");
