/* SPDX-License-Identifier: GPL-2.0-only */
/* Locks, power management, interrupts, input and buses. */

#ifndef PANELKIT_COMPAT_BASE_H
#define PANELKIT_COMPAT_BASE_H

#include <linux/i2c.h>
#include <linux/input.h>
#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/pm_runtime.h>
#include <linux/spi/spi.h>

#ifndef guard
static inline struct mutex *compat_lock(struct mutex *lock)
{
	mutex_lock(lock);

	return lock;
}

static inline void compat_unlock(struct mutex **lock)
{
	mutex_unlock(*lock);
}

#define guard(kind) \
	struct kind *compat_held __maybe_unused __attribute__((cleanup(compat_unlock))) = \
		compat_lock
#endif

#ifndef pm_sleep_ptr
#define pm_sleep_ptr(ops)	(IS_ENABLED(CONFIG_PM_SLEEP) ? (ops) : NULL)
#endif

#ifndef SYSTEM_SLEEP_PM_OPS
#define SYSTEM_SLEEP_PM_OPS(down, up) \
	.suspend = down, .freeze = down, .poweroff = down, .resume = up, .thaw = up, .restore = up,
#endif

#ifndef RUNTIME_PM_OPS
#define RUNTIME_PM_OPS(down, up, idle) \
	.runtime_suspend = down, .runtime_resume = up, .runtime_idle = idle,
#endif

/* An early form of this has a "static" of its own. */
#undef DEFINE_SIMPLE_DEV_PM_OPS
#define DEFINE_SIMPLE_DEV_PM_OPS(name, down, up) \
	const struct dev_pm_ops name = { SYSTEM_SLEEP_PM_OPS(down, up) }

#ifndef HAVE_DEVM_PM_RUNTIME_ENABLE
static inline void compat_pm_runtime_disable(void *dev)
{
	pm_runtime_dont_use_autosuspend(dev);
	pm_runtime_disable(dev);
}

static inline int devm_pm_runtime_enable(struct device *dev)
{
	pm_runtime_enable(dev);

	return devm_add_action_or_reset(dev, compat_pm_runtime_disable, dev);
}
#endif

#ifndef IRQF_NO_AUTOEN
#define IRQF_NO_AUTOEN	0x80000000

static inline int compat_request_irq(struct device *dev, unsigned int irq, irq_handler_t handler,
				     irq_handler_t thread, unsigned long flags, const char *name,
				     void *data)
{
	if (flags & IRQF_NO_AUTOEN)
		irq_set_status_flags(irq, IRQ_NOAUTOEN);

	return devm_request_threaded_irq(dev, irq, handler, thread, flags & ~IRQF_NO_AUTOEN, name,
					 data);
}

#define devm_request_threaded_irq	compat_request_irq
#endif

#ifndef HAVE_INPUT_DEVICE_ENABLED
#define input_device_enabled(input)	((input)->users > 0)
#endif

#ifndef SPI_MODE_X_MASK
#define SPI_MODE_X_MASK	(SPI_CPOL | SPI_CPHA)
#endif

#ifndef SPI_NO_RX
#define SPI_NO_RX	0
#endif

#ifndef HAVE_I2C_PROBE_WITHOUT_ID
/* The probe function that takes only the client has another name there. */
struct compat_i2c_driver {
	int (*probe)(struct i2c_client *client);
	void (*shutdown)(struct i2c_client *client);
	const struct i2c_device_id *id_table;
	struct device_driver driver;
	struct i2c_driver real;
};

static inline int compat_i2c_add(struct compat_i2c_driver *driver)
{
	driver->real.probe_new = driver->probe;
	driver->real.shutdown = driver->shutdown;
	driver->real.id_table = driver->id_table;
	driver->real.driver = driver->driver;

	return i2c_add_driver(&driver->real);
}

static inline void compat_i2c_del(struct compat_i2c_driver *driver)
{
	i2c_del_driver(&driver->real);
}

#define i2c_driver	compat_i2c_driver
#undef module_i2c_driver
#define module_i2c_driver(driver)	module_driver(driver, compat_i2c_add, compat_i2c_del)
#endif

#endif
