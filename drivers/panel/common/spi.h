/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * DCS over 4-line and 3-line SPI (MIPI DBI type C, options 3 and 1).
 *
 * See bus.h for why this is not mipi_dbi_spi_init(). That also sends pixels at
 * the device tree's clock, whatever the controller's limit.
 */

#ifndef PANELKIT_SPI_H
#define PANELKIT_SPI_H

#include "bus.h"

struct spi_device;

/**
 * struct panelkit_spi_limits - a controller's fastest clocks
 * @write_4line_hz: for writes, with a D/CX line
 * @write_3line_hz: for writes, with 9-bit words; 0 if it has no such mode
 * @read_hz: for reads
 */
struct panelkit_spi_limits {
	u32 write_4line_hz;
	u32 write_3line_hz;
	u32 read_hz;
};

struct panelkit_bus *panelkit_spi_create(struct spi_device *spi,
					 const struct panelkit_spi_limits *limits);
bool panelkit_spi_is_3line(struct panelkit_bus *bus);

#endif
