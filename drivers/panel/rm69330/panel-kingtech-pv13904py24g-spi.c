// SPDX-License-Identifier: GPL-2.0-only
/* PV13904PY24G: 1.39", 454x454 AMOLED, on 4-line SPI. */

#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/pm_runtime.h>
#include <linux/spi/spi.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_modeset_helper.h>

#include "../common/dbi.h"
#include "rm69330.h"
#include "../common/spi.h"

/* Section B.2 asks for this after the DSI link is up. It is assumed to hold for SPI too. */
#define T_LINK_TO_COMMAND_MS	1

#define SPI_WRITE_HZ		48000000
#define T_READ_CYCLE_NS		300

struct pv13904_spi {
	struct rm69330 rm;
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

	config.bus = panelkit_spi_create(spi, &pv13904_spi_limits);
	if (IS_ERR(config.bus))
		return PTR_ERR(config.bus);

	ret = rm69330_init(&pv->rm, config.bus);
	if (ret)
		return ret;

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
