// SPDX-License-Identifier: GPL-2.0-only
/* The primary plane, and the recording of what it scans out. */

#include <linux/iosys-map.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_framebuffer_helper.h>

#include "display.h"

/* Guards the pointer to the bound display. A board has at most one. */
static DEFINE_MUTEX(published_lock);
static struct sim_display *published;

static const u32 sim_formats[] = { DRM_FORMAT_XRGB8888, DRM_FORMAT_RGB888, DRM_FORMAT_RGB565 };

void sim_plane_record(struct sim_display *sim)
{
	struct iosys_map map[DRM_FORMAT_MAX_PLANES], data[DRM_FORMAT_MAX_PLANES];
	unsigned int width = sim->wire.hactive, height = sim->wire.vactive;
	struct drm_framebuffer *fb;
	unsigned int cpp, pitch;

	mutex_lock(&sim->scanout_lock);
	fb = sim->fb;

	if (sim->link_on && !fb) {
		sim_record("frame width=%u height=%u", width, height);
	} else if (sim->link_on && !WARN_ON(drm_gem_fb_vmap(fb, map, data))) {
		cpp = fb->format->cpp[0];
		pitch = fb->pitches[0];
		sim_record_data(data[0].vaddr + sim->src_y * pitch + sim->src_x * cpp,
				(height - 1) * pitch + width * cpp,
				"frame width=%u height=%u bpp=%u pitch=%u", width, height,
				cpp * 8, pitch);
		drm_gem_fb_vunmap(fb, map);
	}

	mutex_unlock(&sim->scanout_lock);
}

void sim_plane_publish(struct sim_display *sim)
{
	mutex_lock(&published_lock);
	published = sim;
	mutex_unlock(&published_lock);
}

void sim_display_capture(void)
{
	mutex_lock(&published_lock);
	if (published && sim_command_mode(published))
		flush_work(&published->send_frame);
	else if (published)
		sim_plane_record(published);
	mutex_unlock(&published_lock);
}

static int sim_plane_atomic_check(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct drm_crtc_state *crtc_state = NULL;

	if (new->crtc)
		crtc_state = drm_atomic_get_new_crtc_state(state, new->crtc);

	return drm_atomic_helper_check_plane_state(new, crtc_state, DRM_PLANE_NO_SCALING,
						   DRM_PLANE_NO_SCALING, false, true);
}

static void sim_plane_atomic_update(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct sim_display *sim = to_sim_display(plane->dev);

	/* The plane's state holds the buffer until the next update is done. */
	mutex_lock(&sim->scanout_lock);
	sim->fb = new->visible ? new->fb : NULL;
	sim->src_x = new->src.x1 >> 16;
	sim->src_y = new->src.y1 >> 16;
	mutex_unlock(&sim->scanout_lock);
}

static const struct drm_plane_helper_funcs sim_plane_helper_funcs = {
	.atomic_check = sim_plane_atomic_check,
	.atomic_update = sim_plane_atomic_update,
};

static const struct drm_plane_funcs sim_plane_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
	.reset = drm_atomic_helper_plane_reset,
	.atomic_duplicate_state = drm_atomic_helper_plane_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_plane_destroy_state,
};

int sim_plane_init(struct sim_display *sim)
{
	int ret;

	mutex_init(&sim->scanout_lock);

	ret = drm_universal_plane_init(&sim->drm, &sim->plane, 0, &sim_plane_funcs, sim_formats,
				       ARRAY_SIZE(sim_formats), NULL, DRM_PLANE_TYPE_PRIMARY, NULL);
	if (ret)
		return ret;

	drm_plane_helper_add(&sim->plane, &sim_plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(&sim->plane);
	return 0;
}
