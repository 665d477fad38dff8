// SPDX-License-Identifier: GPL-2.0-only
/* PV13904PY24G: 1.39", 454x454 AMOLED, on 4-line SPI. */

#include <linux/module.h>
#include <linux/pm_runtime.h>
#include <linux/spi/spi.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_modeset_helper.h>

#include <video/mipi_display.h>

#include "../common/dbi.h"
#include "rm69330.h"
#include "../common/spi.h"

/* Section B.2 asks for this after the DSI link is up. It is assumed to hold for SPI too. */
#define T_LINK_TO_COMMAND_MS	1

#define SPI_WRITE_HZ		48000000
#define T_READ_CYCLE_NS		300

#define RM69330_SPI_MODE	0xc4
#define RM69330_SPI_WRITES_RAM	0x80

struct pv13904_spi {
	struct rm69330 rm;
	struct panelkit_bus *bus;
	struct drm_device *drm;
};

static const struct panelkit_spi_limits pv13904_spi_limits = {
	.write_4line_hz = SPI_WRITE_HZ,
	.read_hz = NSEC_PER_SEC / T_READ_CYCLE_NS,
};

static struct pv13904_spi *to_pv13904_spi(struct device *dev)
{
	return container_of(dev_get_drvdata(dev), struct pv13904_spi, rm);
}

/* The table of section B.2, which is for DSI, and the command that lets pixels in over SPI. */
static int pv13904_spi_set_up(struct rm69330 *rm, u8 pixel_format, u8 brightness)
{
	struct panelkit_bus *bus = to_pv13904_spi(rm->dev)->bus;

	return panelkit_bus_set(bus, RM69330_PAGE, RM69330_PAGE_SRAM) ?:
	       panelkit_bus_set(bus, RM69330_SRAM_READ_ADJ, 0x04) ?:
	       panelkit_bus_set(bus, RM69330_PAGE, RM69330_PAGE_USER) ?:
	       panelkit_bus_set(bus, MIPI_DCS_SET_TEAR_ON, 0x00) ?:
	       panelkit_bus_set(bus, MIPI_DCS_SET_PIXEL_FORMAT, pixel_format) ?:
	       panelkit_bus_set(bus, MIPI_DCS_SET_DISPLAY_BRIGHTNESS, brightness) ?:
	       panelkit_bus_set_window(bus, RM69330_X_OFFSET, 0, RM69330_SIZE, RM69330_SIZE) ?:
	       panelkit_bus_set(bus, RM69330_SPI_MODE, RM69330_SPI_WRITES_RAM) ?:
	       panelkit_bus_command(bus, MIPI_DCS_EXIT_SLEEP_MODE);
}

static int pv13904_spi_write(struct rm69330 *rm, const u8 *bytes, size_t len)
{
	return panelkit_bus_write(to_pv13904_spi(rm->dev)->bus, bytes[0], bytes + 1, len - 1);
}

static void pv13904_spi_lines_off(struct rm69330 *rm)
{
	panelkit_bus_set_powered(to_pv13904_spi(rm->dev)->bus, false);
}

static const struct rm69330_ops pv13904_spi_ops = {
	.set_up = pv13904_spi_set_up,
	.write = pv13904_spi_write,
	.lines_off = pv13904_spi_lines_off,
};

static int pv13904_spi_start(void *rm)
{
	int ret;

	ret = rm69330_power_up(rm);
	if (ret)
		return ret;

	panelkit_wait(T_LINK_TO_COMMAND_MS);

	ret = rm69330_wake(rm);
	if (ret)
		rm69330_power_down(rm);

	return ret;
}

static int pv13904_spi_show(void *rm)
{
	return rm69330_display_on(rm);
}

static void pv13904_spi_stop(void *rm)
{
	rm69330_sleep(rm);
	rm69330_power_down(rm);
}

static int pv13904_spi_probe(struct spi_device *spi)
{
	struct panelkit_dbi_config config = {
		.x_offset = RM69330_X_OFFSET,
		.align = RM69330_WINDOW_ALIGN,
		.start = pv13904_spi_start,
		.show = pv13904_spi_show,
		.stop = pv13904_spi_stop,
	};
	struct pv13904_spi *pv;
	int ret;

	pv = devm_kzalloc(&spi->dev, sizeof(*pv), GFP_KERNEL);
	if (!pv)
		return -ENOMEM;

	pv->bus = panelkit_spi_create(spi, &pv13904_spi_limits);
	if (IS_ERR(pv->bus))
		return PTR_ERR(pv->bus);

	ret = rm69330_init(&pv->rm, &spi->dev, &pv13904_spi_ops);
	if (ret)
		return ret;

	config.bus = pv->bus;
	config.context = &pv->rm;
	config.format = pv->rm.format;
	config.display = pv->rm.display;
	pv->drm = panelkit_dbi_register(&config);

	return PTR_ERR_OR_ZERO(pv->drm);
}

static void pv13904_spi_shutdown(struct spi_device *spi)
{
	struct pv13904_spi *pv = to_pv13904_spi(&spi->dev);

	drm_atomic_helper_shutdown(pv->drm);
	rm69330_stop(&pv->rm);
}

static int pv13904_spi_suspend(struct device *dev)
{
	return drm_mode_config_helper_suspend(to_pv13904_spi(dev)->drm) ?: rm69330_suspend(dev);
}

static int pv13904_spi_resume(struct device *dev)
{
	return rm69330_resume(dev) ?: drm_mode_config_helper_resume(to_pv13904_spi(dev)->drm);
}

static const struct dev_pm_ops pv13904_spi_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(pv13904_spi_suspend, pv13904_spi_resume)
	RUNTIME_PM_OPS(rm69330_runtime_suspend, rm69330_runtime_resume, NULL)
};

static const struct of_device_id pv13904_spi_of_match[] = {
	{ .compatible = "kingtech,pv13904py24g" },
	{ }
};
MODULE_DEVICE_TABLE(of, pv13904_spi_of_match);

static const struct spi_device_id pv13904_spi_ids[] = {
	{ "pv13904py24g" },
	{ }
};
MODULE_DEVICE_TABLE(spi, pv13904_spi_ids);

static struct spi_driver pv13904_spi_driver = {
	.probe = pv13904_spi_probe,
	.shutdown = pv13904_spi_shutdown,
	.id_table = pv13904_spi_ids,
	.driver = {
		.name = "panel-kingtech-pv13904py24g-spi",
		.of_match_table = pv13904_spi_of_match,
		.dev_groups = rm69330_groups,
		.pm = pm_ptr(&pv13904_spi_pm_ops),
	},
};
module_spi_driver(pv13904_spi_driver);

MODULE_AUTHOR("The panelkit project");
MODULE_DESCRIPTION("PV13904PY24G AMOLED display driver, SPI");
MODULE_LICENSE("GPL");
