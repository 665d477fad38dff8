// SPDX-License-Identifier: GPL-2.0-only
/*
 * /dev/panelsim: each write adds one record to the trace. The text up to the
 * first newline is the record, and the rest is its payload.
 */

#include <linux/fs.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/timer.h>

#include "sim.h"

static unsigned int watchdog;
module_param(watchdog, uint, 0);
MODULE_PARM_DESC(watchdog, "Panic after this many seconds without a write (0: never)");

static void sim_watchdog_bark(struct timer_list *timer)
{
	panic("panelkit-sim: hang: no progress for %u s", watchdog);
}

static DEFINE_TIMER(sim_watchdog, sim_watchdog_bark);

static ssize_t sim_control_write(struct file *file, const char __user *buf, size_t len,
				 loff_t *pos)
{
	char *record, *payload;

	if (!len || len > SZ_128K)
		return -EINVAL;

	record = memdup_user_nul(buf, len);
	if (IS_ERR(record))
		return PTR_ERR(record);

	payload = strchrnul(record, '\n');
	if (payload < record + len)
		*payload++ = '\0';

	if (watchdog)
		mod_timer(&sim_watchdog, jiffies + watchdog * HZ);

	/* Video is recorded only where somebody looks at it. */
	if (str_has_prefix(record, "look "))
		sim_display_capture();

	sim_record_data(payload, record + len - payload, "%s", record);
	kfree(record);
	return len;
}

static const struct file_operations sim_control_fops = {
	.owner = THIS_MODULE,
	.write = sim_control_write,
};

static struct miscdevice sim_control = {
	.minor = MISC_DYNAMIC_MINOR,
	.name = "panelsim",
	.fops = &sim_control_fops,
};

int sim_control_register(void)
{
	return misc_register(&sim_control);
}

void sim_control_unregister(void)
{
	misc_deregister(&sim_control);
}
