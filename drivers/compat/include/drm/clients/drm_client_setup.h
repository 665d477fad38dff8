/* SPDX-License-Identifier: GPL-2.0-only */
/* The kernel's console, in the default format. */

#ifndef PANELKIT_COMPAT_DRM_CLIENTS_DRM_CLIENT_SETUP_H
#define PANELKIT_COMPAT_DRM_CLIENTS_DRM_CLIENT_SETUP_H

#if defined(HAVE_DRM_FBDEV_SHMEM_SETUP)
/* Preferred to a backport of the newer call, which does nothing unless some driver selects it. */
#include <drm/drm_fbdev_shmem.h>
#define drm_client_setup(drm, ...)	drm_fbdev_shmem_setup(drm, 32)
#elif defined(HAVE_DRM_CLIENT_SETUP_H)
#include <drm/drm_client_setup.h>
#elif defined(HAVE_DRM_FBDEV_GENERIC_H)
#include <drm/drm_fbdev_generic.h>
#define drm_client_setup(drm, ...)	drm_fbdev_generic_setup(drm, 32)
#else
#include <drm/drm_fb_helper.h>
#define drm_client_setup(drm, ...)	drm_fbdev_generic_setup(drm, 32)
#endif

#endif
