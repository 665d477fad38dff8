/* SPDX-License-Identifier: GPL-2.0-only */
/* DCS over an 8080 bus (MIPI DBI type B) made of GPIOs. */

#ifndef PANELKIT_8080_H
#define PANELKIT_8080_H

#include "bus.h"

struct panelkit_bus *panelkit_8080_create(struct device *dev, unsigned int wr_low_ns,
					  unsigned int wr_high_ns);
unsigned int panelkit_8080_width(struct panelkit_bus *bus);

#endif
