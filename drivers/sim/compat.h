/* SPDX-License-Identifier: GPL-2.0-only */
/* What the virtual board needs from older kernels, beyond what the drivers do. */

#ifndef PANELKIT_SIM_COMPAT_H
#define PANELKIT_SIM_COMPAT_H

#include <linux/blkdev.h>
#include <linux/hrtimer.h>
#include <linux/i2c.h>
#include <linux/irq.h>
#include <linux/irqdesc.h>
#include <linux/pwm.h>
#include <linux/reboot.h>

#include <drm/drm_bridge.h>
#include <drm/drm_panel.h>

#ifndef HAVE_HRTIMER_SETUP
static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

#ifndef HAVE_GENERIC_HANDLE_IRQ_SAFE
static inline void generic_handle_irq_safe(unsigned int irq)
{
	local_irq_disable();
	generic_handle_irq(irq);
	local_irq_enable();
}
#endif

#ifndef HAVE_DEVM_SPI_ALLOC_HOST
#define devm_spi_alloc_host	devm_spi_alloc_master
#endif

#ifndef HAVE_DEVM_I2C_ADD_ADAPTER
static inline void compat_i2c_del_adapter(void *adapter)
{
	i2c_del_adapter(adapter);
}

static inline int devm_i2c_add_adapter(struct device *dev, struct i2c_adapter *adapter)
{
	return i2c_add_adapter(adapter) ?:
	       devm_add_action_or_reset(dev, compat_i2c_del_adapter, adapter);
}
#endif

#ifndef HAVE_DEVM_PWMCHIP_ALLOC
static inline struct pwm_chip *devm_pwmchip_alloc(struct device *dev, unsigned int npwm,
						  size_t priv)
{
	struct pwm_chip *chip = devm_kzalloc(dev, sizeof(*chip), GFP_KERNEL);

	if (!chip)
		return ERR_PTR(-ENOMEM);
	chip->dev = dev;
	chip->npwm = npwm;
	return chip;
}
#endif

#if !defined(HAVE_DEVM_PWMCHIP_ADD) && !defined(devm_pwmchip_add)
static inline void compat_pwmchip_remove(void *chip)
{
	pwmchip_remove(chip);
}

static inline int devm_pwmchip_add(struct device *dev, struct pwm_chip *chip)
{
	chip->base = -1;
	chip->of_xlate = of_pwm_xlate_with_flags;
	chip->of_pwm_n_cells = 3;

	return pwmchip_add(chip) ?: devm_add_action_or_reset(dev, compat_pwmchip_remove, chip);
}
#endif

#ifdef CONFIG_BLOCK
#ifdef HAVE_SUBMIT_BIO_COOKIE
#define submit_bio_result	blk_qc_t
#else
#define submit_bio_result	void
#endif

static inline struct gendisk *sim_alloc_disk(void)
{
#if defined(HAVE_BLK_ALLOC_DISK_WITH_LIMITS)
	return blk_alloc_disk(NULL, NUMA_NO_NODE);
#elif defined(blk_alloc_disk)
	return blk_alloc_disk(NUMA_NO_NODE);
#else
	struct gendisk *disk = alloc_disk(0);

	if (!disk)
		return NULL;
	disk->flags = GENHD_FL_EXT_DEVT;
	disk->queue = blk_alloc_queue(NUMA_NO_NODE);
	return disk->queue ? disk : NULL;
#endif
}

static inline int sim_add_disk(struct gendisk *disk)
{
#ifdef HAVE_ADD_DISK_RESULT
	return add_disk(disk);
#else
	add_disk(disk);
	return 0;
#endif
}
#endif

#ifndef devm_drm_bridge_alloc
#define devm_drm_bridge_alloc(dev, type, member, hooks) ({ \
	type *container = devm_kzalloc(dev, sizeof(type), GFP_KERNEL); \
	if (container) \
		container->member.funcs = (hooks); \
	container ?: ERR_PTR(-ENOMEM); \
})
#endif

#ifndef HAVE_DEVM_DRM_BRIDGE_ADD
static inline void compat_bridge_remove(void *bridge)
{
	drm_bridge_remove(bridge);
}

static inline int devm_drm_bridge_add(struct device *dev, struct drm_bridge *bridge)
{
	drm_bridge_add(bridge);

	return devm_add_action_or_reset(dev, compat_bridge_remove, bridge);
}
#endif

#ifndef HAVE_BRIDGE_CREATE_STATE
#define atomic_create_state			atomic_reset
#define drm_atomic_helper_bridge_create_state	drm_atomic_helper_bridge_reset
#endif

/* Without a hook for it, a panel reports its orientation along with its modes. */
static inline int sim_set_orientation(struct drm_bridge *bridge, struct drm_panel *panel)
{
	struct drm_connector *connector = drm_panel_bridge_connector(bridge);

#ifdef HAVE_PANEL_BRIDGE_SET_ORIENTATION
	return drm_panel_bridge_set_orientation(connector, bridge);
#else
	mutex_lock(&connector->dev->mode_config.mutex);
	drm_panel_get_modes(panel, connector);
	mutex_unlock(&connector->dev->mode_config.mutex);
	return 0;
#endif
}

/*
 * Returns a panel without a reference, as the device link holds it. No header
 * says whether the lookup takes one, so a second lookup finds out.
 */
static inline struct drm_panel *sim_find_panel(struct device_node *np)
{
	struct drm_panel *panel = of_drm_find_panel(np);

#ifdef HAVE_PANEL_REFCOUNT
	if (!IS_ERR(panel)) {
		unsigned int before = kref_read(&panel->refcount);

		if (of_drm_find_panel(np) == panel && kref_read(&panel->refcount) > before) {
			drm_panel_put(panel);
			drm_panel_put(panel);
		}
	}
#endif
	return panel;
}

#endif
