// SPDX-License-Identifier: MIT
#include "devicetree/readers.h"
#include "util/format.h"

#include <algorithm>

namespace panelkit
{
namespace
{

std::optional<uint32_t> read_address(Reading& reading, const Node& panel, const char* what)
{
    const auto address = reading.number(panel, "reg");
    reading.require(Topic::Probe, address.has_value(), {panel, "reg"},
                    fmt::format("reg, its {}, is missing, so the bus makes no device of it", what));
    if (!address)
        return address;
    reading.expect(Topic::Claim, true, panel, "");
    for (const auto& other : panel.parent->children)
        if (other.get() != &panel && other->enabled() && other->has("compatible") &&
            other->first_cell("reg") == address)
            reading.expect(Topic::Claim, false, {panel, "reg"},
                           fmt::format("{} {} is also claimed by {}; only the first gets it", what, *address,
                                       reading.tree.describe(*other)),
                           reading.dormant ? Status::Warn : Status::Fail);
    return address;
}

bool has_miso(const Node& device)
{
    return !device.has("write-only") && !device.has("spi-3wire") &&
           device.first_cell("spi-rx-bus-width") != 0U;
}

void check_shared_miso(Reading& reading, const Node& panel, const Citation& citation)
{
    Strings victims;
    for (const auto& other : panel.parent->children)
        if (other.get() != &panel && other->enabled() && other->has("reg") && has_miso(*other))
            victims.push_back(reading.tree.describe(*other));
    if (has_miso(panel) && !victims.empty())
        reading.add(
            to_set(panel, "write-only"),
            warned("bus.shared-miso",
                   fmt::format("the module keeps SDO driven while it is not selected ({}), so {} cannot be "
                               "read on the same MISO line; leave SDO open and add write-only to {}",
                               to_string(citation), join(victims), reading.tree.describe(panel))));
}

void read_spi(Reading& reading, const PanelDriver& driver, const Node& panel, const Interface* spi)
{
    const Node& controller = *panel.parent;
    const auto select = read_address(reading, panel, "chip select");
    const auto lines = read_gpios(reading, controller, "cs", many_lines);
    if (const auto count = controller.first_cell("num-cs"); select && count && lines)
        reading.expect(Topic::Probe, *select < std::max<size_t>(*count, lines->size()), {panel, "reg"},
                       fmt::format("chip select {} is beyond the num-cs of {}", *select,
                                   reading.tree.describe(controller)));

    reading.number(panel, "spi-max-frequency");
    reading.pass_over(panel, {"spi-*-delay-ns", "spi-*-delay-us", "spi-rx-bus-width"});
    reading.flag(panel, "write-only");
    reading.flag(panel, "spi-3wire");
    const bool polarity = reading.flag(panel, "spi-cpol"), phase = reading.flag(panel, "spi-cpha");
    const bool high = reading.flag(panel, "spi-cs-high"), reversed = reading.flag(panel, "spi-lsb-first");
    reading.expect(Topic::Probe, reading.number(panel, "spi-tx-bus-width") != 0U,
                   to_delete(panel, "spi-tx-bus-width"),
                   "spi-tx-bus-width is 0, so nothing can be sent to the module");
    if (!spi)
        return;

    // These are the rules of MIPI DBI, which is what a spec means by SPI.
    const Status status = driver.compatible.empty() ? Status::Warn : Status::Fail;
    reading.expect(driver.own ? Topic::Probe : Topic::Polarity, polarity == phase,
                   to_delete(panel, polarity ? "spi-cpol" : "spi-cpha"),
                   "the module samples on the rising edge; give spi-cpol and spi-cpha, or neither", status);
    reading.expect(Topic::Polarity, !reversed, to_delete(panel, "spi-lsb-first"),
                   "the module takes the highest bit first; delete spi-lsb-first", status);
    reading.expect(Topic::Polarity, !high, to_delete(panel, "spi-cs-high"),
                   "spi-cs-high is wrong, unless the board has an inverter on the chip select", Status::Warn);
    if (spi->holds_sdo)
        check_shared_miso(reading, panel, *spi->holds_sdo);
}

void read_dsi(Reading& reading, const Node& panel)
{
    const uint32_t channel = read_address(reading, panel, "virtual channel").value_or(0);
    reading.expect(
        Topic::Probe, channel == 0, to_set(panel, "reg", "<0>"),
        fmt::format("reg is {}; DSI has the virtual channels 0 to 3, and a module listens on 0 unless it "
                    "was set to another",
                    channel),
        channel > 3 ? Status::Fail : Status::Warn);
}

} // namespace

void read_bus(Reading& reading, const PanelDriver& driver, const Node& panel, const Interface* spi)
{
    if (!panel.parent)
        return;
    const Node& parent = *panel.parent;
    const Bus found = bus_of(panel), bus = driver.bus == Bus::Unknown ? found : driver.bus;
    if (parent.parent && !is_partial(parent) && panel.has("compatible"))
        require_controller(reading, panel, "its bus", parent);
    else if (!parent.enabled())
        require_device(reading, panel, "its parent", parent);

    constexpr const char* names[] = {"", "the root or a simple-bus", "an SPI controller", "a DSI host"};
    if (driver.bus != Bus::Unknown && found != Bus::Unknown && found != Bus::I2c && !is_partial(parent))
        reading.expect(Topic::Probe, bus == found, panel,
                       fmt::format("the driver of {} binds to this node only as a child of {}",
                                   driver.compatible, names[static_cast<size_t>(bus)]));
    if (bus == Bus::Spi)
        read_spi(reading, driver, panel, spi);
    else if (bus == Bus::Dsi)
        read_dsi(reading, panel);
    else
        reading.pass_over(panel, {"reg"});
}

} // namespace panelkit
