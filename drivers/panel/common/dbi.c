// SPDX-License-Identifier: GPL-2.0-only
/*
 * A DRM device for a controller with frame memory that the CPU fills over a bus.
 *
 * The controller refreshes the glass by itself and the host cannot tell when,
 * so there is no vblank. A flip completes once its pixels have been sent.
 */

#include <linux/dma-mapping.h>
#include <linux/iosys-map.h>
#include <linux/module.h>

#include <drm/clients/drm_client_setup.h>
#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_fbdev_shmem.h>
#include <drm/drm_format_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>

#include "dbi.h"

/* Framebuffers may be larger than the mode, for panning. */
#define MAX_FB_SIZE		4096

/* The commands that open a window take about as long as this many pixels. */
#define WINDOW_COST_PIXELS	64

struct panelkit_dbi {
	struct drm_device drm;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	struct panelkit_dbi_config config;
	u8 *pixels;

	/* Only commits touch these, and they run one at a time. */
	bool started;
	bool shown;
	bool in_sync;
};

static struct panelkit_dbi *to_panelkit_dbi(struct drm_device *drm)
{
	return container_of(drm, struct panelkit_dbi, drm);
}

static unsigned int dbi_bytes_per_pixel(enum panelkit_format format)
{
	return format == PANELKIT_RGB565 ? 2 : 3;
}

/* The high bits of each channel are repeated below it, so that white stays white. */
static void dbi_widen_rgb565(u8 *dst, const struct iosys_map *src,
			     const struct drm_framebuffer *fb, const struct drm_rect *clip)
{
	size_t x, y;

	for (y = clip->y1; y < clip->y2; y++) {
		const __le16 *line = src->vaddr + y * fb->pitches[0];

		for (x = clip->x1; x < clip->x2; x++) {
			u16 pixel = le16_to_cpu(line[x]);

			*dst++ = (pixel >> 8 & 0xf8) | pixel >> 13;
			*dst++ = (pixel >> 3 & 0xfc) | (pixel >> 9 & 0x03);
			*dst++ = (pixel << 3 & 0xf8) | (pixel >> 2 & 0x07);
		}
	}
}

/* RGB666 is three bytes of which the controller ignores the low bits. */
static void dbi_convert(struct panelkit_dbi *dbi, struct drm_plane_state *state,
			const struct drm_rect *clip)
{
	struct drm_shadow_plane_state *shadow = to_drm_shadow_plane_state(state);
	struct iosys_map dst = IOSYS_MAP_INIT_VADDR(dbi->pixels);
	struct drm_framebuffer *fb = state->fb;
	bool from_rgb565 = fb->format->format == DRM_FORMAT_RGB565;
	bool to_rgb565 = dbi->config.format == PANELKIT_RGB565;

	if (from_rgb565 && to_rgb565)
		drm_fb_swab(&dst, NULL, shadow->data, fb, clip, !fb->obj[0]->import_attach,
			    &shadow->fmtcnv_state);
	else if (from_rgb565)
		dbi_widen_rgb565(dbi->pixels, shadow->data, fb, clip);
	else if (to_rgb565)
		drm_fb_xrgb8888_to_rgb565be(&dst, NULL, shadow->data, fb, clip,
					    &shadow->fmtcnv_state);
	else
		drm_fb_xrgb8888_to_bgr888(&dst, NULL, shadow->data, fb, clip,
					  &shadow->fmtcnv_state);
}

/* Sends @damage, a part of the plane's source rectangle. */
static int dbi_send_rect(struct panelkit_dbi *dbi, struct drm_plane_state *state,
			 const struct drm_rect *damage)
{
	const struct panelkit_dbi_config *config = &dbi->config;
	int left = state->src.x1 >> 16, top = state->src.y1 >> 16;
	struct drm_rect window = {
		.x1 = round_down(damage->x1 - left, config->align),
		.y1 = round_down(damage->y1 - top, config->align),
		.x2 = round_up(damage->x2 - left, config->align),
		.y2 = round_up(damage->y2 - top, config->align),
	};
	struct drm_rect clip;
	int width, height, ret;

	if (!drm_rect_intersect(&window, &state->dst))
		return 0;

	width = drm_rect_width(&window);
	height = drm_rect_height(&window);
	drm_rect_init(&clip, left + window.x1, top + window.y1, width, height);
	dbi_convert(dbi, state, &clip);

	ret = panelkit_bus_set_window(config->bus, config->x_offset + window.x1, window.y1,
				      width, height);
	if (ret)
		return ret;

	return panelkit_bus_write_pixels(config->bus, dbi->pixels,
					 width * height * dbi_bytes_per_pixel(config->format));
}

static u64 dbi_cost(const struct drm_rect *rect)
{
	return drm_rect_width(rect) * drm_rect_height(rect) + WINDOW_COST_PIXELS;
}

/* Sends each clip, or the box around them all if that is quicker. */
static int dbi_send_damage(struct panelkit_dbi *dbi, struct drm_plane_state *old_state,
			   struct drm_plane_state *state)
{
	struct drm_atomic_helper_damage_iter iter;
	struct drm_rect box, clip;
	u64 cost = 0;
	int ret;

	if (!dbi->in_sync) {
		drm_rect_fp_to_int(&box, &state->src);
		return dbi_send_rect(dbi, state, &box);
	}

	if (!drm_atomic_helper_damage_merged(old_state, state, &box))
		return 0;

	drm_atomic_helper_damage_iter_init(&iter, old_state, state);
	drm_atomic_for_each_plane_damage(&iter, &clip)
		cost += dbi_cost(&clip);

	if (cost >= dbi_cost(&box))
		return dbi_send_rect(dbi, state, &box);

	drm_atomic_helper_damage_iter_init(&iter, old_state, state);
	drm_atomic_for_each_plane_damage(&iter, &clip) {
		ret = dbi_send_rect(dbi, state, &clip);
		if (ret)
			return ret;
	}

	return 0;
}

static int dbi_send(struct panelkit_dbi *dbi, struct drm_plane_state *old_state,
		    struct drm_plane_state *state)
{
	int ret;

	if (to_drm_shadow_plane_state(state)->data[0].is_iomem) {
		dev_err_once(dbi->drm.dev, "cannot show a buffer in I/O memory\n");
		return -EOPNOTSUPP;
	}

	ret = drm_gem_fb_begin_cpu_access(state->fb, DMA_FROM_DEVICE);
	if (ret)
		return ret;

	ret = dbi_send_damage(dbi, old_state, state);
	drm_gem_fb_end_cpu_access(state->fb, DMA_FROM_DEVICE);

	return ret;
}

static void dbi_stop(struct panelkit_dbi *dbi)
{
	if (dbi->started)
		dbi->config.stop(dbi->config.context);

	dbi->started = false;
	dbi->shown = false;
	dbi->in_sync = false;
}

static int dbi_plane_atomic_check(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *plane_state = drm_atomic_get_new_plane_state(state, plane);
	struct drm_crtc_state *crtc_state = NULL;

	if (plane_state->crtc)
		crtc_state = drm_atomic_get_new_crtc_state(state, plane_state->crtc);

	return drm_atomic_helper_check_plane_state(plane_state, crtc_state, DRM_PLANE_NO_SCALING,
						   DRM_PLANE_NO_SCALING, false, false);
}

/* Runs after dbi_crtc_atomic_enable(), so that the first frame precedes the light. */
static void dbi_plane_atomic_update(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *old_state = drm_atomic_get_old_plane_state(state, plane);
	struct drm_plane_state *new_state = drm_atomic_get_new_plane_state(state, plane);
	struct panelkit_dbi *dbi = to_panelkit_dbi(plane->dev);
	int idx;

	if (!dbi->started || !new_state->visible || !drm_dev_enter(&dbi->drm, &idx))
		return;

	/* After a failure, the next update sends the whole frame. */
	dbi->in_sync = !dbi_send(dbi, old_state, new_state);

	if (!dbi->shown) {
		dbi->shown = dbi->in_sync && !dbi->config.show(dbi->config.context);
		if (!dbi->shown)
			dbi_stop(dbi);
	}

	drm_dev_exit(idx);
}

static const struct drm_plane_helper_funcs dbi_plane_helper_funcs = {
	DRM_GEM_SHADOW_PLANE_HELPER_FUNCS,
	.atomic_check = dbi_plane_atomic_check,
	.atomic_update = dbi_plane_atomic_update,
};

static const struct drm_plane_funcs dbi_plane_funcs = {
	DRM_GEM_SHADOW_PLANE_FUNCS,
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
};

static enum drm_mode_status dbi_crtc_mode_valid(struct drm_crtc *crtc,
						const struct drm_display_mode *mode)
{
	return drm_crtc_helper_mode_valid_fixed(crtc, mode,
						&to_panelkit_dbi(crtc->dev)->config.display.mode);
}

static int dbi_crtc_atomic_check(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct drm_crtc_state *crtc_state = drm_atomic_get_new_crtc_state(state, crtc);

	return crtc_state->enable && !crtc_state->plane_mask ? -EINVAL : 0;
}

static void dbi_crtc_atomic_enable(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct panelkit_dbi *dbi = to_panelkit_dbi(crtc->dev);
	int idx;

	if (!drm_dev_enter(&dbi->drm, &idx))
		return;

	dbi->started = !dbi->config.start(dbi->config.context);
	drm_dev_exit(idx);
}

/* No drm_dev_enter(): this must still work from dbi_unregister(), and nothing starts after that. */
static void dbi_crtc_atomic_disable(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	dbi_stop(to_panelkit_dbi(crtc->dev));
}

static const struct drm_crtc_helper_funcs dbi_crtc_helper_funcs = {
	.mode_valid = dbi_crtc_mode_valid,
	.atomic_check = dbi_crtc_atomic_check,
	.atomic_enable = dbi_crtc_atomic_enable,
	.atomic_disable = dbi_crtc_atomic_disable,
};

static const struct drm_crtc_funcs dbi_crtc_funcs = {
	.reset = drm_atomic_helper_crtc_reset,
	.destroy = drm_crtc_cleanup,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
};

static const struct drm_encoder_funcs dbi_encoder_funcs = {
	.destroy = drm_encoder_cleanup,
};

static int dbi_connector_get_modes(struct drm_connector *connector)
{
	return panelkit_display_get_modes(&to_panelkit_dbi(connector->dev)->config.display,
					  connector);
}

static const struct drm_connector_helper_funcs dbi_connector_helper_funcs = {
	.get_modes = dbi_connector_get_modes,
};

static const struct drm_connector_funcs dbi_connector_funcs = {
	.reset = drm_atomic_helper_connector_reset,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.destroy = drm_connector_cleanup,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

static const struct drm_mode_config_helper_funcs dbi_mode_config_helper_funcs = {
	.atomic_commit_tail = drm_atomic_helper_commit_tail_rpm,
};

static const struct drm_mode_config_funcs dbi_mode_config_funcs = {
	.fb_create = drm_gem_fb_create_with_dirty,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

DEFINE_DRM_GEM_FOPS(dbi_fops);

static const struct drm_driver dbi_driver = {
	DRM_GEM_SHMEM_DRIVER_OPS,
	DRM_FBDEV_SHMEM_DRIVER_OPS,
	.driver_features = DRIVER_GEM | DRIVER_MODESET | DRIVER_ATOMIC,
	.fops = &dbi_fops,
	.name = "panelkit-dbi",
	.desc = "SPI and 8080 display modules",
	.major = 1,
};

static int dbi_init_pipeline(struct panelkit_dbi *dbi)
{
	static const u32 formats[] = { DRM_FORMAT_XRGB8888, DRM_FORMAT_RGB565 };
	const struct panelkit_display *display = &dbi->config.display;
	struct drm_device *drm = &dbi->drm;
	int ret;

	ret = drmm_mode_config_init(drm);
	if (ret)
		return ret;

	drm->mode_config.funcs = &dbi_mode_config_funcs;
	drm->mode_config.helper_private = &dbi_mode_config_helper_funcs;
	drm->mode_config.min_width = display->mode.hdisplay;
	drm->mode_config.min_height = display->mode.vdisplay;
	drm->mode_config.max_width = MAX_FB_SIZE;
	drm->mode_config.max_height = MAX_FB_SIZE;
	drm->mode_config.preferred_depth = 24;

	ret = drm_universal_plane_init(drm, &dbi->plane, 0, &dbi_plane_funcs, formats,
				       ARRAY_SIZE(formats), NULL, DRM_PLANE_TYPE_PRIMARY, NULL);
	if (ret)
		return ret;
	drm_plane_helper_add(&dbi->plane, &dbi_plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(&dbi->plane);

	ret = drm_crtc_init_with_planes(drm, &dbi->crtc, &dbi->plane, NULL, &dbi_crtc_funcs, NULL);
	if (ret)
		return ret;
	drm_crtc_helper_add(&dbi->crtc, &dbi_crtc_helper_funcs);

	ret = drm_encoder_init(drm, &dbi->encoder, &dbi_encoder_funcs, DRM_MODE_ENCODER_NONE, NULL);
	if (ret)
		return ret;
	dbi->encoder.possible_crtcs = drm_crtc_mask(&dbi->crtc);

	/* DRM has no connector type for an 8080 bus. */
	ret = drm_connector_init(drm, &dbi->connector, &dbi_connector_funcs,
				 DRM_MODE_CONNECTOR_SPI);
	if (ret)
		return ret;
	drm_connector_helper_add(&dbi->connector, &dbi_connector_helper_funcs);

	return drm_connector_set_panel_orientation(&dbi->connector, display->orientation) ?:
	       drm_connector_attach_encoder(&dbi->connector, &dbi->encoder);
}

static void dbi_unregister(void *drm)
{
	drm_dev_unplug(drm);
	drm_atomic_helper_shutdown(drm);
}

/**
 * panelkit_dbi_register - register the device and its console
 * @config: the controller; copied
 *
 * Call this last in probe: the console may light the panel at once, and on
 * unbind the panel is stopped while earlier managed resources still exist.
 *
 * Return: the device, for the suspend and shutdown helpers, or an error pointer.
 */
struct drm_device *panelkit_dbi_register(const struct panelkit_dbi_config *config)
{
	const struct drm_display_mode *mode = &config->display.mode;
	struct device *dev = config->bus->dev;
	struct panelkit_dbi *dbi;
	size_t size;
	int ret;

	/*
	 * Importing a dma-buf may map it for the device, and an SPI device has no
	 * mask. Only the CPU reads the buffer, so any address will do.
	 */
	ret = dma_coerce_mask_and_coherent(dev, DMA_BIT_MASK(64));
	if (ret)
		return ERR_PTR(ret);

	dbi = devm_drm_dev_alloc(dev, &dbi_driver, struct panelkit_dbi, drm);
	if (IS_ERR(dbi))
		return ERR_CAST(dbi);

	dbi->config = *config;

	size = mode->hdisplay * mode->vdisplay * dbi_bytes_per_pixel(config->format);
	dbi->pixels = devm_kmalloc(dev, size, GFP_KERNEL);
	if (!dbi->pixels)
		return ERR_PTR(-ENOMEM);

	ret = dbi_init_pipeline(dbi);
	if (ret)
		return ERR_PTR(ret);

	drm_mode_config_reset(&dbi->drm);

	ret = drm_dev_register(&dbi->drm, 0);
	if (ret)
		return ERR_PTR(ret);

	ret = devm_add_action_or_reset(dev, dbi_unregister, &dbi->drm);
	if (ret)
		return ERR_PTR(ret);

	drm_client_setup(&dbi->drm, NULL);

	return &dbi->drm;
}
EXPORT_SYMBOL_GPL(panelkit_dbi_register);

MODULE_AUTHOR("The panelkit project");
MODULE_DESCRIPTION("DRM device for the panelkit SPI and 8080 drivers");
MODULE_LICENSE("GPL");
