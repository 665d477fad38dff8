/* SPDX-License-Identifier: GPL-2.0-only */
/* Every difference between the supported kernels, 6.1 and 6.12. */

#ifndef PANELKIT_COMPAT_H
#define PANELKIT_COMPAT_H

#include <linux/version.h>

#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 12, 0)
#include <linux/unaligned.h>
#else
#include <asm/unaligned.h>
#endif

#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 11, 0)
#include <drm/drm_fbdev_shmem.h>
#else
#include <drm/drm_fb_helper.h>
#define drm_fbdev_shmem_setup	drm_fbdev_generic_setup
#endif

/* The member of struct i2c_driver for a probe function that takes only the client. */
#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 3, 0)
#define PANELKIT_I2C_PROBE	probe
#else
#define PANELKIT_I2C_PROBE	probe_new
#endif

/* A DSI host that unregisters detaches its devices, and a second detach warns. */
#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 1, 77)
#define panelkit_dsi_attached(dsi)	((dsi)->attached)
#else
#define panelkit_dsi_attached(dsi)	(!!(dsi))
#endif

#endif
