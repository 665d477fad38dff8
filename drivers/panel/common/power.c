// SPDX-License-Identifier: GPL-2.0-only
/* Supply rails and datasheet waits. */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/regulator/consumer.h>
#include <linux/timekeeping.h>

#include "power.h"

#define RAIL_OFF_ATTEMPTS	3
#define WAIT_SLACK_US		100

static void rail_release(void *rail)
{
	panelkit_rail_off(rail);
}

/* @rail must live as long as the driver is bound. Unbinding is its last chance to go off. */
int panelkit_rail_get(struct device *dev, struct panelkit_rail *rail, const char *name)
{
	rail->dev = dev;
	rail->name = name;
	rail->regulator = devm_regulator_get(dev, name);
	if (IS_ERR(rail->regulator))
		return dev_err_probe(dev, PTR_ERR(rail->regulator), "cannot get %s-supply\n", name);

	return devm_add_action_or_reset(dev, rail_release, rail);
}
EXPORT_SYMBOL_GPL(panelkit_rail_get);

/* Whether it is on, whoever turned it on. */
bool panelkit_rail_is_live(struct panelkit_rail *rail)
{
	return regulator_is_enabled(rail->regulator) > 0;
}
EXPORT_SYMBOL_GPL(panelkit_rail_is_live);

int panelkit_rail_on(struct panelkit_rail *rail)
{
	int ret;

	if (rail->on)
		return 0;

	ret = regulator_enable(rail->regulator);
	if (ret) {
		dev_err(rail->dev, "cannot enable %s: %pe\n", rail->name, ERR_PTR(ret));
		return ret;
	}

	rail->on = true;

	return 0;
}
EXPORT_SYMBOL_GPL(panelkit_rail_on);

/*
 * A power-down cannot be abandoned, so there is no error to return. A rail that
 * will not go off keeps its enable count, and the next power-down tries again.
 */
void panelkit_rail_off(struct panelkit_rail *rail)
{
	int attempt, ret;

	if (!rail->on)
		return;

	for (attempt = 0; attempt < RAIL_OFF_ATTEMPTS; attempt++) {
		ret = regulator_disable(rail->regulator);
		/* If only the regulator's own supply failed, our count is gone. */
		if (!ret || !regulator_is_enabled(rail->regulator)) {
			rail->on = false;
			return;
		}
	}

	dev_err(rail->dev, "cannot disable %s: %pe\n", rail->name, ERR_PTR(ret));
}
EXPORT_SYMBOL_GPL(panelkit_rail_off);

/**
 * panelkit_wait_since - sleep for what remains of a minimum interval
 * @since: the start of the interval, from ktime_get_boottime()
 * @ms: its length
 *
 * Time spent in system suspend counts. msleep() would add up to an eighth of
 * the interval and two ticks, all of which the user spends facing a dark screen.
 */
void panelkit_wait_since(ktime_t since, unsigned int ms)
{
	s64 ns = ktime_to_ns(ktime_sub(ktime_add_ms(since, ms), ktime_get_boottime()));
	unsigned long us;

	if (ns <= 0)
		return;

	us = DIV_ROUND_UP_ULL(ns, NSEC_PER_USEC);
	usleep_range(us, us + WAIT_SLACK_US);
}
EXPORT_SYMBOL_GPL(panelkit_wait_since);

void panelkit_wait(unsigned int ms)
{
	panelkit_wait_since(ktime_get_boottime(), ms);
}
EXPORT_SYMBOL_GPL(panelkit_wait);
