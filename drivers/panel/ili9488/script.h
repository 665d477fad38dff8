/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Command scripts in the firmware format of panel-mipi-dbi, which keeps its own
 * reader private.
 */

#ifndef PANELKIT_SCRIPT_H
#define PANELKIT_SCRIPT_H

#include <linux/types.h>

struct device;

/* Whole records, each a command, a count and that many parameters. */
struct panelkit_script {
	const u8 *records;
	size_t size;
};

struct panelkit_record {
	u8 command;
	u8 len;
	u8 params[];
};

int panelkit_script_load(struct device *dev, struct panelkit_script *script);
const struct panelkit_record *panelkit_script_next(const struct panelkit_script *script,
						   const struct panelkit_record *record);
bool panelkit_record_is_delay(const struct panelkit_record *record);

#endif
