/* SPDX-License-Identifier: GPL-2.0-only */
/* DRM devices, CRTCs and planes. */

#ifndef PANELKIT_COMPAT_KMS_H
#define PANELKIT_COMPAT_KMS_H

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_bridge.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_fbdev_shmem.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_rect.h>

#ifndef HAVE_STRUCT_DRM_ATOMIC_COMMIT
#define drm_atomic_commit	drm_atomic_state
#endif

/* A kernel that needs no fbdev hooks from a driver needs its date instead. */
#ifndef DRM_FBDEV_SHMEM_DRIVER_OPS
#define DRM_FBDEV_SHMEM_DRIVER_OPS	.date = "0"
#endif

#ifndef HAVE_CONST_DRM_DRIVER
#define __devm_drm_dev_alloc(parent, driver, ...) \
	__devm_drm_dev_alloc(parent, (struct drm_driver *)(driver), __VA_ARGS__)
#endif

#ifndef DRM_PLANE_NO_SCALING
#define DRM_PLANE_NO_SCALING	BIT(16)
#endif

#ifndef DRM_MODE_INIT
#define DRM_MODE_INIT(hz, width, height, across_mm, down_mm) \
	.type = DRM_MODE_TYPE_DRIVER, .clock = (width) * (height) * (hz) / 1000, \
	.hdisplay = (width), .hsync_start = (width), .hsync_end = (width), .htotal = (width), \
	.vdisplay = (height), .vsync_start = (height), .vsync_end = (height), .vtotal = (height), \
	.width_mm = (across_mm), .height_mm = (down_mm)
#endif

#ifndef HAVE_MODE_VALID_FIXED
static inline enum drm_mode_status
drm_crtc_helper_mode_valid_fixed(struct drm_crtc *crtc, const struct drm_display_mode *mode,
				 const struct drm_display_mode *fixed)
{
	return mode->hdisplay == fixed->hdisplay && mode->vdisplay == fixed->vdisplay ?
	       MODE_OK : MODE_ONE_SIZE;
}
#endif

#ifndef HAVE_DRM_RECT_FP_TO_INT
static inline void drm_rect_fp_to_int(struct drm_rect *whole, const struct drm_rect *fixed)
{
	whole->x1 = fixed->x1 >> 16;
	whole->y1 = fixed->y1 >> 16;
	whole->x2 = whole->x1 + (drm_rect_width(fixed) >> 16);
	whole->y2 = whole->y1 + (drm_rect_height(fixed) >> 16);
}
#endif

/*
 * Where the hooks take one object's state, stand-ins pass on the whole commit.
 * They keep the driver's hooks in a variable, so a file may have one set of each.
 */
#ifdef HAVE_CRTC_HOOKS_WITH_CRTC_STATE
struct compat_crtc_hooks {
	enum drm_mode_status (*mode_valid)(struct drm_crtc *crtc,
					   const struct drm_display_mode *mode);
	int (*atomic_check)(struct drm_crtc *crtc, struct drm_atomic_commit *state);
	void (*atomic_flush)(struct drm_crtc *crtc, struct drm_atomic_commit *state);
	void (*atomic_enable)(struct drm_crtc *crtc, struct drm_atomic_commit *state);
	void (*atomic_disable)(struct drm_crtc *crtc, struct drm_atomic_commit *state);
};

static const struct compat_crtc_hooks *compat_crtc __maybe_unused;

static inline int compat_crtc_check(struct drm_crtc *crtc, struct drm_crtc_state *new)
{
	return compat_crtc->atomic_check ? compat_crtc->atomic_check(crtc, new->state) : 0;
}

static inline void compat_crtc_flush(struct drm_crtc *crtc, struct drm_crtc_state *old)
{
	if (compat_crtc->atomic_flush)
		compat_crtc->atomic_flush(crtc, old->state);
}

static inline void compat_crtc_enable(struct drm_crtc *crtc, struct drm_crtc_state *old)
{
	compat_crtc->atomic_enable(crtc, old->state);
}

static inline void compat_crtc_disable(struct drm_crtc *crtc, struct drm_crtc_state *old)
{
	compat_crtc->atomic_disable(crtc, old->state);
}

static inline void compat_crtc_helper_add(struct drm_crtc *crtc,
					  const struct compat_crtc_hooks *hooks)
{
	static struct drm_crtc_helper_funcs real = {
		.atomic_check = compat_crtc_check,
		.atomic_flush = compat_crtc_flush,
		.atomic_enable = compat_crtc_enable,
		.atomic_disable = compat_crtc_disable,
	};

	compat_crtc = hooks;
	real.mode_valid = hooks->mode_valid;
	drm_crtc_helper_add(crtc, &real);
}

#define drm_crtc_helper_funcs	compat_crtc_hooks
#define drm_crtc_helper_add	compat_crtc_helper_add
#endif

#ifdef HAVE_PLANE_HOOKS_WITH_PLANE_STATE
struct compat_plane_hooks {
	int (*prepare_fb)(struct drm_plane *plane, struct drm_plane_state *state);
	void (*cleanup_fb)(struct drm_plane *plane, struct drm_plane_state *state);
	int (*atomic_check)(struct drm_plane *plane, struct drm_atomic_commit *state);
	void (*atomic_update)(struct drm_plane *plane, struct drm_atomic_commit *state);
};

static const struct compat_plane_hooks *compat_plane __maybe_unused;

static inline int compat_plane_check(struct drm_plane *plane, struct drm_plane_state *new)
{
	return compat_plane->atomic_check(plane, new->state);
}

static inline void compat_plane_update(struct drm_plane *plane, struct drm_plane_state *old)
{
	compat_plane->atomic_update(plane, old->state);
}

static inline void compat_plane_helper_add(struct drm_plane *plane,
					   const struct compat_plane_hooks *hooks)
{
	static struct drm_plane_helper_funcs real = {
		.atomic_check = compat_plane_check,
		.atomic_update = compat_plane_update,
	};

	compat_plane = hooks;
	real.prepare_fb = hooks->prepare_fb;
	real.cleanup_fb = hooks->cleanup_fb;
	drm_plane_helper_add(plane, &real);
}

#define drm_plane_helper_funcs	compat_plane_hooks
#define drm_plane_helper_add	compat_plane_helper_add
#endif

#endif
