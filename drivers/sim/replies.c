// SPDX-License-Identifier: GPL-2.0-only
/* Answers bus reads from the device tree's table, else from the last write. */

#include <linux/bitops.h>
#include <linux/of.h>

#include "sim.h"

int sim_replies_init(struct sim_replies *replies, struct device *dev)
{
	int left = 0;
	const u8 *entry = of_get_property(dev->of_node, "panelkit,replies", &left);

	while (entry && left) {
		if (left < 2 || entry[1] > left - 2 || entry[1] > sizeof(replies->data[0]))
			return dev_err_probe(dev, -EINVAL,
					     "panelkit,replies: expected command, length, 0 to 8 bytes\n");

		sim_replies_store(replies, entry[0], entry + 2, entry[1]);
		set_bit(entry[0], replies->fixed);
		left -= 2 + entry[1];
		entry += 2 + entry[1];
	}

	return 0;
}

void sim_replies_store(struct sim_replies *replies, u8 command, const u8 *data, size_t len)
{
	if (test_bit(command, replies->fixed))
		return;

	replies->len[command] = min(len, sizeof(replies->data[0]));
	memcpy(replies->data[command], data, replies->len[command]);
}

void sim_replies_read(const struct sim_replies *replies, u8 command, u8 *data, size_t len)
{
	memset(data, 0, len);
	memcpy(data, replies->data[command], min_t(size_t, len, replies->len[command]));
}
