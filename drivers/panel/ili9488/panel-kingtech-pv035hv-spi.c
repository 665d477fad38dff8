// SPDX-License-Identifier: GPL-2.0-only
/* PV035HV: 3.5", 320x480, on 4-line or 3-line SPI, with or without the RGB port. */

#include <linux/module.h>
#include <linux/of_graph.h>
#include <linux/spi/spi.h>

#include "ili9488.h"
#include "../common/spi.h"

/* Sections 5.2 and 5.3. */
#define T_WC_3LINE_NS	66
#define T_WC_4LINE_NS	50
#define T_RC_NS		150

static const struct panelkit_spi_limits pv035hv_spi_limits = {
	.write_4line_hz = NSEC_PER_SEC / T_WC_4LINE_NS,
	.write_3line_hz = NSEC_PER_SEC / T_WC_3LINE_NS,
	.read_hz = NSEC_PER_SEC / T_RC_NS,
};

static int pv035hv_spi_probe(struct spi_device *spi)
{
	enum ili9488_interface interface;
	struct panelkit_bus *bus;

	bus = panelkit_spi_create(spi, &pv035hv_spi_limits);
	if (IS_ERR(bus))
		return PTR_ERR(bus);

	interface = panelkit_spi_is_3line(bus) ? ILI9488_SPI_3LINE : ILI9488_SPI_4LINE;

	if (of_graph_is_present(spi->dev.of_node))
		return ili9488_rgb_probe(bus, interface);

	return ili9488_dbi_probe(bus, interface);
}

static void pv035hv_spi_shutdown(struct spi_device *spi)
{
	struct ili9488 *ili = spi_get_drvdata(spi);

	if (ili->rgb_port)
		ili9488_rgb_shutdown(ili);
	else
		ili9488_dbi_shutdown(ili);
}

static const struct of_device_id pv035hv_spi_of_match[] = {
	{ .compatible = "kingtech,pv035hv" },
	{ }
};
MODULE_DEVICE_TABLE(of, pv035hv_spi_of_match);

static const struct spi_device_id pv035hv_spi_ids[] = {
	{ "pv035hv" },
	{ }
};
MODULE_DEVICE_TABLE(spi, pv035hv_spi_ids);

static struct spi_driver pv035hv_spi_driver = {
	.probe = pv035hv_spi_probe,
	.shutdown = pv035hv_spi_shutdown,
	.id_table = pv035hv_spi_ids,
	.driver = {
		.name = "panel-kingtech-pv035hv-spi",
		.of_match_table = pv035hv_spi_of_match,
		.pm = pm_sleep_ptr(&ili9488_pm_ops),
	},
};
module_spi_driver(pv035hv_spi_driver);

MODULE_AUTHOR("The panelkit project");
MODULE_DESCRIPTION("PV035HV display driver, SPI and SPI with RGB");
MODULE_LICENSE("GPL");
