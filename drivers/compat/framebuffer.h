/* SPDX-License-Identifier: GPL-2.0-only */
/* The CPU's access to a framebuffer of one plane in shmem. */

#ifndef PANELKIT_COMPAT_FRAMEBUFFER_H
#define PANELKIT_COMPAT_FRAMEBUFFER_H

#include <linux/dma-buf.h>
#include <linux/iosys-map.h>
#include <linux/slab.h>

#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_plane.h>

#ifndef HAVE_DRM_GEM_FB_VMAP
#define DRM_FORMAT_MAX_PLANES	4

static inline int drm_gem_fb_vmap(struct drm_framebuffer *fb, struct iosys_map *map,
				  struct iosys_map *data)
{
#ifdef HAVE_SHMEM_VMAP_RETURNS_ADDRESS
	void *address = drm_gem_shmem_vmap(fb->obj[0]);
	int ret = PTR_ERR_OR_ZERO(address);

	*map = (struct iosys_map)IOSYS_MAP_INIT_VADDR(address);
#else
	int ret = drm_gem_shmem_vmap(fb->obj[0], map);
#endif

	*data = *map;
	data->vaddr += fb->offsets[0];

	return ret;
}

static inline void drm_gem_fb_vunmap(struct drm_framebuffer *fb, struct iosys_map *map)
{
#ifdef HAVE_SHMEM_VMAP_RETURNS_ADDRESS
	drm_gem_shmem_vunmap(fb->obj[0], map->vaddr);
#else
	drm_gem_shmem_vunmap(fb->obj[0], map);
#endif
}
#endif

#ifndef HAVE_DRM_GEM_FB_BEGIN_CPU_ACCESS
static inline int drm_gem_fb_begin_cpu_access(struct drm_framebuffer *fb,
					      enum dma_data_direction direction)
{
	struct dma_buf_attachment *import = fb->obj[0]->import_attach;

	return import ? dma_buf_begin_cpu_access(import->dmabuf, direction) : 0;
}

static inline void drm_gem_fb_end_cpu_access(struct drm_framebuffer *fb,
					     enum dma_data_direction direction)
{
	struct dma_buf_attachment *import = fb->obj[0]->import_attach;

	if (import)
		dma_buf_end_cpu_access(import->dmabuf, direction);
}
#endif

#ifndef HAVE_SHADOW_PLANE_DATA
/* The plane's state comes first, so the atomic helpers can free this as if it were only that. */
struct compat_shadow_state {
	struct drm_plane_state base;
	struct iosys_map map[DRM_FORMAT_MAX_PLANES];
	struct iosys_map data[DRM_FORMAT_MAX_PLANES];
};

#define drm_shadow_plane_state			compat_shadow_state
#define to_drm_shadow_plane_state(state) \
	container_of(state, struct compat_shadow_state, base)

static inline void compat_shadow_reset(struct drm_plane *plane)
{
	struct compat_shadow_state *shadow = kzalloc(sizeof(*shadow), GFP_KERNEL);

	if (plane->state)
		drm_atomic_helper_plane_destroy_state(plane, plane->state);

	plane->state = NULL;
	if (shadow)
		__drm_atomic_helper_plane_reset(plane, &shadow->base);
}

static inline struct drm_plane_state *compat_shadow_duplicate(struct drm_plane *plane)
{
	struct compat_shadow_state *shadow = kzalloc(sizeof(*shadow), GFP_KERNEL);

	if (!shadow)
		return NULL;

	__drm_atomic_helper_plane_duplicate_state(plane, &shadow->base);

	return &shadow->base;
}

#ifndef DRM_GEM_SHADOW_PLANE_FUNCS
#define drm_gem_plane_helper_prepare_fb	drm_gem_fb_prepare_fb
#endif

static inline int compat_shadow_prepare(struct drm_plane *plane, struct drm_plane_state *state)
{
	struct compat_shadow_state *shadow = to_drm_shadow_plane_state(state);

	if (!state->fb)
		return 0;

	return drm_gem_plane_helper_prepare_fb(plane, state) ?:
	       drm_gem_fb_vmap(state->fb, shadow->map, shadow->data);
}

static inline void compat_shadow_cleanup(struct drm_plane *plane, struct drm_plane_state *state)
{
	if (state->fb)
		drm_gem_fb_vunmap(state->fb, to_drm_shadow_plane_state(state)->map);
}

#undef DRM_GEM_SHADOW_PLANE_FUNCS
#define DRM_GEM_SHADOW_PLANE_FUNCS \
	.reset = compat_shadow_reset, \
	.atomic_duplicate_state = compat_shadow_duplicate, \
	.atomic_destroy_state = drm_atomic_helper_plane_destroy_state

#undef DRM_GEM_SHADOW_PLANE_HELPER_FUNCS
#define DRM_GEM_SHADOW_PLANE_HELPER_FUNCS \
	.prepare_fb = compat_shadow_prepare, .cleanup_fb = compat_shadow_cleanup
#endif

#endif
