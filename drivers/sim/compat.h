/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef PANELKIT_SIM_COMPAT_H
#define PANELKIT_SIM_COMPAT_H

#include <linux/device.h>
#include <linux/pwm.h>
#include <linux/version.h>

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 9, 0)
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

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 2, 0)
#include <drm/drm_fb_helper.h>
#define sim_fbdev_setup(drm) drm_fbdev_generic_setup(drm, 32)
#elif LINUX_VERSION_CODE < KERNEL_VERSION(6, 11, 0)
#include <drm/drm_fbdev_generic.h>
#define sim_fbdev_setup(drm) drm_fbdev_generic_setup(drm, 32)
#else
#include <drm/drm_fbdev_shmem.h>
#define sim_fbdev_setup(drm) drm_fbdev_shmem_setup(drm, 32)
#endif

#endif
