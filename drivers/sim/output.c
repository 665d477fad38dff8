// SPDX-License-Identifier: GPL-2.0-only
/* The LVDS, DPI or DSI output, and the panel behind it. */

#include <linux/media-bus-format.h>
#include <linux/of.h>
#include <linux/of_graph.h>

#include <drm/drm_atomic.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_panel.h>

#include "compat.h"
#include "display.h"

static const struct {
	u32 code;
	const char *name;
} sim_bus_formats[] = {
	{ MEDIA_BUS_FMT_RGB666_1X7X3_SPWG, "jeida-18" },
	{ MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA, "jeida-24" },
	{ MEDIA_BUS_FMT_RGB888_1X7X4_SPWG, "vesa-24" },
	{ MEDIA_BUS_FMT_RGB565_1X16, "rgb565" },
	{ MEDIA_BUS_FMT_RGB666_1X18, "rgb666" },
	{ MEDIA_BUS_FMT_RGB666_1X24_CPADHI, "rgb666" },
	{ MEDIA_BUS_FMT_RGB888_1X24, "rgb888" },
};

static const char *sim_output_format(struct sim_display *sim, struct drm_display_info *info)
{
	unsigned int i;

	if (sim->forced_format)
		return sim->forced_format;
	if (sim->dsi)
		return sim_dsi_format(sim->dsi);
	if (!info->num_bus_formats)
		return "none";

	for (i = 0; i < ARRAY_SIZE(sim_bus_formats); i++)
		if (sim_bus_formats[i].code == info->bus_formats[0])
			return sim_bus_formats[i].name;

	return "other";
}

static void sim_output_enable(struct drm_encoder *encoder, struct drm_atomic_commit *state)
{
	struct drm_connector *connector = drm_atomic_get_new_connector_for_encoder(state, encoder);
	struct sim_display *sim = to_sim_display(encoder->dev);
	struct drm_display_info *info = &connector->display_info;
	struct videomode *wire = &sim->wire;

	if (sim->dsi)
		sim_dsi_power_up(sim->dsi);

	mutex_lock(&sim->scanout_lock);
	sim->link_on = true;
	sim_record("video on=1 output=%s format=%s clock=%lu h=%u,%u,%u,%u v=%u,%u,%u,%u de=%d",
		   sim_command_mode(sim) ? "dsi-command" : sim->output,
		   sim_output_format(sim, info), wire->pixelclock,
		   wire->hactive, wire->hfront_porch, wire->hsync_len, wire->hback_porch,
		   wire->vactive, wire->vfront_porch, wire->vsync_len, wire->vback_porch,
		   !(info->bus_flags & DRM_BUS_FLAG_DE_LOW));
	mutex_unlock(&sim->scanout_lock);
}

static void sim_output_disable(struct drm_encoder *encoder, struct drm_atomic_commit *state)
{
	struct sim_display *sim = to_sim_display(encoder->dev);

	mutex_lock(&sim->scanout_lock);
	sim->link_on = false;
	sim_record("video on=0");
	mutex_unlock(&sim->scanout_lock);
}

static const struct drm_encoder_helper_funcs sim_output_helper_funcs = {
	.atomic_enable = sim_output_enable,
	.atomic_disable = sim_output_disable,
};

static const struct drm_encoder_funcs sim_output_funcs = {
	.destroy = drm_encoder_cleanup,
};

static struct drm_panel *sim_output_find_panel(struct sim_display *sim)
{
	struct device_node *remote = of_graph_get_remote_node(sim->drm.dev->of_node, 0, 0);
	struct drm_panel *panel;

	if (!remote)
		return ERR_PTR(-ENODEV);

	panel = sim_find_panel(remote);
	sim->dsi = sim_dsi_find(remote);
	of_node_put(remote);

	return IS_ERR(sim->dsi) ? ERR_CAST(sim->dsi) : panel;
}

int sim_output_init(struct sim_display *sim)
{
	int connector_type = DRM_MODE_CONNECTOR_LVDS, encoder_type = DRM_MODE_ENCODER_LVDS;
	struct drm_bridge *bridge, *host = NULL;
	struct device *dev = sim->drm.dev;
	struct drm_panel *panel;
	int ret;

	panel = sim_output_find_panel(sim);
	if (IS_ERR(panel))
		return dev_err_probe(dev, PTR_ERR(panel), "no panel at the output\n");

	sim->output = panel->connector_type == DRM_MODE_CONNECTOR_LVDS ? "lvds" : "dpi";
	of_property_read_string(dev->of_node, "panelkit,output", &sim->output);
	of_property_read_string(dev->of_node, "panelkit,force-format", &sim->forced_format);

	if (sim->dsi) {
		sim->output = "dsi-video";
		connector_type = DRM_MODE_CONNECTOR_DSI;
		encoder_type = DRM_MODE_ENCODER_DSI;
	} else if (!strcmp(sim->output, "dpi")) {
		connector_type = DRM_MODE_CONNECTOR_DPI;
		encoder_type = DRM_MODE_ENCODER_DPI;
	} else if (strcmp(sim->output, "lvds")) {
		return dev_err_probe(dev, -EINVAL, "panelkit,output must be lvds or dpi\n");
	}

	/* Unbinds, suspends and shuts down the controller before the panel. */
	if (!device_link_add(dev, panel->dev, DL_FLAG_AUTOPROBE_CONSUMER))
		return dev_err_probe(dev, -EINVAL, "cannot link to the panel\n");

	bridge = devm_drm_panel_bridge_add_typed(dev, panel, connector_type);
	if (IS_ERR(bridge))
		return PTR_ERR(bridge);

	ret = drm_encoder_init(&sim->drm, &sim->encoder, &sim_output_funcs, encoder_type, NULL);
	if (ret)
		return ret;

	drm_encoder_helper_add(&sim->encoder, &sim_output_helper_funcs);
	sim->encoder.possible_crtcs = BIT(0);

	if (sim->dsi) {
		host = sim_dsi_bridge(sim->dsi, sim);
		ret = drm_bridge_attach(&sim->encoder, host, NULL, 0);
		if (ret)
			return ret;
	}

	ret = drm_bridge_attach(&sim->encoder, bridge, host, 0);
	if (ret)
		return ret;

	/* Newer panel bridges do this themselves, and a second time is harmless. */
	return sim_set_orientation(bridge, panel);
}
