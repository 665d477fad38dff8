// SPDX-License-Identifier: MIT
#include "spec/supply.h"

#include <fmt/core.h>

namespace panelkit
{

std::vector<Supply> parse_supplies(const Table& table)
{
    std::vector<Supply> supplies;
    for (const std::string& rail : table.keys()) {
        if (rail == "source" || rail == "basis")
            continue;
        const Table entry = table.table(rail);
        Supply supply{.rail = rail, .voltage = entry.limit("voltage", Dimension::Voltage)};
        if (supply.voltage.min.value_or(0) < 0 || supply.voltage.max.value_or(0) < 0)
            entry.fail("voltage", "give a negative rail by its magnitude, as the regulator framework does");
        supply.on_backlight = entry.has("node") && entry.choice("node", {"panel", "backlight"}) == 1;
        supply.properties = {supply.on_backlight ? "power-supply" : rail + "-supply"};
        if (entry.has("properties"))
            supply.properties = entry.strings("properties");
        if (supply.properties.empty())
            entry.fail("properties", "the list is empty");
        supplies.push_back(std::move(supply));
    }
    return supplies;
}

Check check_supply(const Supply& supply, Voltage voltage)
{
    const Limit& limit = supply.voltage;
    return judge("supply." + supply.rail, supply.rail, voltage, limit,
                 fmt::format("set the regulator behind {}{} to {}",
                             supply.on_backlight ? "the backlight's " : "", supply.properties.front(),
                             limit.typ ? limit.format(*limit.typ) : limit.range()));
}

} // namespace panelkit
