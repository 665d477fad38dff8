// SPDX-License-Identifier: MIT
#include "spec/timing.h"
#include "util/format.h"

#include <cmath>

namespace panelkit
{
namespace
{

std::optional<Limit> count_limit(const Table& table, const std::string& key, Unit unit)
{
    std::optional<Limit> limit = table.optional_limit(key, Dimension::Number);
    if (!limit)
        return limit;
    for (const auto& value : {limit->min, limit->typ, limit->max})
        if (value && (*value < 0 || *value > 65535 || *value != std::floor(*value)))
            table.reject(key, fmt::format("{} is not a whole number from 0 to 65535", *value));
    limit->unit = unit;
    return limit;
}

void require_positive(const Table& table, std::string_view key, const std::optional<Limit>& limit)
{
    if (limit && (limit->min.value_or(1) < 0 || limit->typ.value_or(1) <= 0 || limit->max.value_or(1) <= 0))
        table.reject(key, "must be above zero");
}

AxisLimits parse_axis(const Table& table, const std::string& prefix, int active, Unit unit)
{
    AxisLimits axis{
        .total = count_limit(table, prefix + "total", unit),
        .blanking = count_limit(table, prefix + "blank", unit),
        .front_porch = count_limit(table, prefix + "front-porch", unit),
        .sync = count_limit(table, prefix + "sync-len", unit),
        .back_porch = count_limit(table, prefix + "back-porch", unit),
        .back_porch_with_sync = count_limit(table, prefix + "back-porch-with-sync", unit),
    };
    if (axis.total && axis.total->above(active))
        table.reject(prefix + "total",
                     fmt::format("the total includes the {} active {}, so its max cannot be less", active,
                                 unit.symbol));
    return axis;
}

TimingTable parse_table(const Table& table, const PanelInfo& panel)
{
    TimingTable timing;
    timing.clock = table.limit("clock", Dimension::Frequency);
    require_positive(table, "clock", timing.clock);
    timing.clock->unit = units::mhz;
    timing.horizontal = parse_axis(table, "h", panel.width, units::pixels);
    timing.vertical = parse_axis(table, "v", panel.height, units::lines);
    return timing;
}

} // namespace

TimingSpec parse_timing(const Table& table, const PanelInfo& panel, bool video)
{
    TimingSpec timing;
    timing.refresh = table.optional_nominal("refresh", Dimension::Frequency);
    require_positive(table, "refresh", timing.refresh);
    if (!video) {
        for (const std::string& key : table.entries())
            if (key != "refresh")
                table.reject(key,
                             "only 'refresh' applies, since no interface of this panel carries video timing");
        return timing;
    }

    timing.table = parse_table(table, panel);
    if (const auto hv = table.optional_table("hv"))
        timing.hv = parse_table(*hv, panel);
    if (table.boolean_or("de-only", false))
        timing.de_only = table.citation("de-only");
    return timing;
}

} // namespace panelkit
