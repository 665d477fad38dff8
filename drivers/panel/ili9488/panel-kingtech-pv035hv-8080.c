// SPDX-License-Identifier: GPL-2.0-only
/* PV035HV: 3.5", 320x480, on an 8080 bus of 8, 9, 16 or 18 GPIOs. */

#include <linux/module.h>
#include <linux/platform_device.h>

#include "ili9488.h"
#include "../common/8080.h"

/* Section 5.1. Together they make the write cycle of 30 ns. */
#define T_WRL_NS	15
#define T_WRH_NS	15

static int pv035hv_8080_probe(struct platform_device *pdev)
{
	struct panelkit_bus *bus;

	bus = panelkit_8080_create(&pdev->dev, T_WRL_NS, T_WRH_NS);
	if (IS_ERR(bus))
		return PTR_ERR(bus);

	switch (panelkit_8080_width(bus)) {
	case 8:
		return ili9488_dbi_probe(bus, ILI9488_8080_8BIT);
	case 9:
		return ili9488_dbi_probe(bus, ILI9488_8080_9BIT);
	case 16:
		return ili9488_dbi_probe(bus, ILI9488_8080_16BIT);
	default:
		return ili9488_dbi_probe(bus, ILI9488_8080_18BIT);
	}
}

static void pv035hv_8080_shutdown(struct platform_device *pdev)
{
	ili9488_dbi_shutdown(platform_get_drvdata(pdev));
}

static const struct of_device_id pv035hv_8080_of_match[] = {
	{ .compatible = "kingtech,pv035hv" },
	{ }
};
MODULE_DEVICE_TABLE(of, pv035hv_8080_of_match);

static struct platform_driver pv035hv_8080_driver = {
	.probe = pv035hv_8080_probe,
	.shutdown = pv035hv_8080_shutdown,
	.driver = {
		.name = "panel-kingtech-pv035hv-8080",
		.of_match_table = pv035hv_8080_of_match,
		.pm = pm_sleep_ptr(&ili9488_pm_ops),
	},
};
module_platform_driver(pv035hv_8080_driver);

MODULE_AUTHOR("The panelkit project");
MODULE_DESCRIPTION("PV035HV display driver, 8080 over GPIO");
MODULE_LICENSE("GPL");
