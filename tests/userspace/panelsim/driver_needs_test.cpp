// SPDX-License-Identifier: MIT
#include "boards/driver_needs.h"
#include "harness/checks.h"

namespace panelkit::test
{
namespace
{

constexpr std::string_view source = R"(/* A driver with two buses. */
static int ex_prepare(struct drm_panel *panel)
{
	gpiod_set_value(ex->reset, 1); // held
	gpiod_set_value(ex->reset, 0);
	return 0;
}
static int ex_probe(struct device *dev)
{
	ex->supplies[0].supply = "vdd";
	ex->reset = devm_gpiod_get(dev, "reset", GPIOD_OUT_HIGH);
	dev_info(dev, "a \"quoted\" %c", '"');
}
static const struct of_device_id on_dsi[] = { { .compatible = "acme,dsi" }, { } };
static const struct of_device_id on_spi[] = { { .compatible = "acme,spi" }, { } };
static struct mipi_dsi_driver one = { .driver = { .of_match_table = on_dsi, }, };
static struct spi_driver other = { .driver = { .of_match_table = on_spi, }, };
)";

TEST(DriverNeeds, AreReadFromTheSource)
{
    const DriverNeeds needs = read_driver_needs(source, "acme,spi");
    EXPECT_EQ(needs.bus, Bus::Spi);
    EXPECT_EQ(needs.supplies, Strings{"vdd"});
    EXPECT_EQ(needs.gpios, Strings{"reset"});
    EXPECT_FALSE(needs.releases_reset_with_one);
    EXPECT_EQ(read_driver_needs(source, "acme,dsi").bus, Bus::Dsi);
}

TEST(DriverNeeds, AMatchTableOutsideAnyDriverNamesNoBus)
{
    EXPECT_EQ(read_driver_needs(".of_match_table = ids,", "acme,spi").bus, Bus::Platform);
}

TEST(DriverNeeds, ASourceMayBeCutAnywhere)
{
    for (size_t cut = 0; cut <= source.size(); cut++)
        for (const std::string_view part : {source.substr(0, cut), source.substr(cut)})
            EXPECT_NO_THROW(read_driver_needs(part, "acme,spi")) << part;
}

} // namespace
} // namespace panelkit::test
