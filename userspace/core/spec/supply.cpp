// SPDX-License-Identifier: MIT
#include "spec/supply.h"
#include "util/format.h"

#include <cmath>

namespace panelkit
{

std::vector<Supply> parse_supplies(const Table& table)
{
    std::vector<Supply> supplies;
    for (const std::string& rail : table.entries()) {
        const Table entry = table.table(rail);
        Supply supply{.rail = rail, .voltage = entry.limit("voltage", Dimension::Voltage)};
        if (supply.voltage.min.value_or(0) < 0 || supply.voltage.max.value_or(0) < 0)
            entry.reject("voltage", "give a negative rail by its magnitude, as the regulator framework does");
        supply.on_backlight = entry.has("node") && entry.choice("node", {"panel", "backlight"}) == 1;
        supply.properties = {supply.on_backlight ? "power-supply" : rail + "-supply"};
        if (entry.has("properties"))
            supply.properties = entry.strings("properties");
        if (supply.properties.empty())
            entry.reject("properties", "the list is empty");
        supplies.push_back(std::move(supply));
    }
    return supplies;
}

Check check_supply(const Supply& supply, Voltage voltage)
{
    const Limit& limit = supply.voltage;
    Check check = judge(CheckId("supply.*").with(supply.rail), supply.rail, voltage, limit,
                        fmt::format("set the regulator behind {}{} to {}",
                                    supply.on_backlight ? "the backlight's " : "", supply.properties.front(),
                                    limit.typ ? limit.format(*limit.typ) : limit.range()));
    // A 12 V input with only a maximum must not pass on 5 V.
    const double deviation = limit.typ.value_or(0) > 0 ? voltage.volts / *limit.typ - 1 : 0;
    if (check.status == Status::Pass && std::abs(deviation) > 0.1 + 1e-9 &&
        !(deviation < 0 ? limit.min : limit.max)) {
        check.status = Status::Warn;
        check.message += fmt::format("; no {} is given, but this is over 10 % from the typical {}",
                                     deviation < 0 ? "minimum" : "maximum", limit.format(*limit.typ));
    }
    return check;
}

} // namespace panelkit
