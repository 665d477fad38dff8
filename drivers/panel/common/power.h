/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Supply rails and datasheet waits.
 *
 * The regulator_bulk calls do not fit these modules. regulator_bulk_enable() starts
 * all rails at once, where the datasheets give an order. If one rail fails,
 * regulator_bulk_disable() turns the others back on, behind a display that is off.
 *
 * fsleep() may add an eighth to a long wait, all of it spent on a dark screen,
 * and cannot count the time that has already passed.
 */

#ifndef PANELKIT_POWER_H
#define PANELKIT_POWER_H

#include <linux/ktime.h>
#include <linux/types.h>

struct device;
struct regulator;

/**
 * struct panelkit_rail - a supply that may be switched on or off twice
 * @dev: the consumer
 * @name: the supply's name in the device tree
 * @regulator: the supply
 * @on: whether the consumer holds an enable count
 *
 * One power-down sequence thereby also unwinds a power-up that failed halfway.
 */
struct panelkit_rail {
	struct device *dev;
	const char *name;
	struct regulator *regulator;
	bool on;
};

int panelkit_rail_get(struct device *dev, struct panelkit_rail *rail, const char *name);
bool panelkit_rail_is_live(struct panelkit_rail *rail);
int panelkit_rail_on(struct panelkit_rail *rail);
void panelkit_rail_off(struct panelkit_rail *rail);

void panelkit_wait_since(ktime_t since, unsigned int ms);
void panelkit_wait(unsigned int ms);

#endif
