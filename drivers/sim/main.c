// SPDX-License-Identifier: GPL-2.0-only
/*
 * The virtual board: what an SoC offers a panel, with every action recorded.
 * It judges nothing and knows no panel.
 */

#include <linux/module.h>
#include <linux/reboot.h>

#include "sim.h"

static struct platform_driver * const sim_drivers[] = {
	&sim_gpio_driver,
	&sim_regulator_driver,
	&sim_pwm_driver,
	&sim_i2c_driver,
	&sim_spi_driver,
	&sim_dsi_driver,
	&sim_display_driver,
};

/* Runs after every device's shutdown, so the trace holds the whole power-off. */
static int sim_power_off(struct sys_off_data *data)
{
	sim_trace_close();
	return NOTIFY_DONE;
}

/* There is no exit: the trace ends when the machine does. */
static int __init sim_init(void)
{
	struct sys_off_handler *handler;
	int ret;

	ret = sim_trace_open();
	if (ret)
		return ret;

	handler = register_sys_off_handler(SYS_OFF_MODE_POWER_OFF_PREPARE, SYS_OFF_PRIO_DEFAULT,
					   sim_power_off, NULL);
	if (IS_ERR(handler))
		return PTR_ERR(handler);

	ret = sim_control_register();
	if (ret)
		goto err_handler;

	ret = platform_register_drivers(sim_drivers, ARRAY_SIZE(sim_drivers));
	if (ret)
		goto err_control;

	return 0;

err_control:
	sim_control_unregister();
err_handler:
	unregister_sys_off_handler(handler);
	return ret;
}
module_init(sim_init);

MODULE_DESCRIPTION("panelkit virtual board");
MODULE_LICENSE("GPL");
