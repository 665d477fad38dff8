// SPDX-License-Identifier: MIT
#include "timing/axis_space.h"
#include "util/format.h"

#include <algorithm>

namespace panelkit
{
namespace
{

IntRange operator&(IntRange a, IntRange b)
{
    return {std::max(a.min, b.min), std::min(a.max, b.max)};
}

IntRange operator+(IntRange a, IntRange b)
{
    return {a.min + b.min, a.max + b.max};
}

/// What is left of `sum` for one part when the other is within `other`.
IntRange remainder(int sum, IntRange other)
{
    return {sum - other.max, sum - other.min};
}

int nearest(double wanted, IntRange range)
{
    return std::clamp(static_cast<int>(wanted), range.min, range.max);
}

std::string to_string(IntRange range)
{
    if (range.min == range.max)
        return std::to_string(range.min);
    return range.max >= 65535 ? fmt::format("{} or more", range.min)
                              : fmt::format("{} to {}", range.min, range.max);
}

} // namespace

AxisSpace::AxisSpace(std::string name, int active, const AxisRegisters& registers)
    : name_(std::move(name)), active_(active), registers_(registers)
{
}

void AxisSpace::restrict_to(const AxisLimits& limits)
{
    const auto apply = [](const std::optional<Limit>& limit, IntRange& range,
                          int offset = 0) -> std::optional<double> {
        if (!limit)
            return std::nullopt;
        range = range & IntRange{static_cast<int>(limit->min.value_or(0)) + offset,
                                 static_cast<int>(limit->max.value_or(65535)) + offset};
        return limit->typ ? std::optional(*limit->typ + offset) : std::nullopt;
    };
    const auto keep_first = [](std::optional<double>& kept, std::optional<double> typical) {
        if (!kept)
            kept = typical;
    };
    apply(limits.front_porch, rows_.front_porch);
    keep_first(typical_total_, apply(limits.total, rows_.total));
    keep_first(typical_total_, apply(limits.blanking, rows_.total, active_));
    keep_first(typical_sync_, apply(limits.sync, rows_.sync));
    keep_first(typical_back_porch_, apply(limits.back_porch, rows_.back_porch));
    keep_first(typical_tail_, apply(limits.back_porch_with_sync, tail_row_));
}

IntRange AxisSpace::tail() const
{
    return tail_row_ & ((rows_.sync & registers_.sync) + (rows_.back_porch & registers_.back_porch));
}

IntRange AxisSpace::totals() const
{
    IntRange range = rows_.total & registers_.total &
                     (IntRange{active_, active_} + (rows_.front_porch & registers_.front_porch) + tail());
    // Where nothing bounds the blanking, stop at what a controller is likely to take.
    if (range.max >= 65535)
        range.max = std::min(range.max, 4 * range.min);
    return range;
}

std::optional<std::string> AxisSpace::why_empty() const
{
    const IntRange front = rows_.front_porch & registers_.front_porch;
    const std::tuple<const char*, IntRange, IntRange> needs[] = {
        {"front-porch", rows_.front_porch, registers_.front_porch},
        {"sync-len", rows_.sync, registers_.sync},
        {"back-porch", rows_.back_porch, registers_.back_porch},
        {"back-porch with the pulse", tail_row_,
         (rows_.sync & registers_.sync) + (rows_.back_porch & registers_.back_porch)},
        {"total", rows_.total, registers_.total},
        {"total", rows_.total & registers_.total, IntRange{active_, active_} + front + tail()},
    };
    for (const auto& [what, needed, possible] : needs) {
        if (needed.empty())
            return fmt::format("the spec's rows for {}{} contradict each other", name_, what);
        if ((needed & possible).empty())
            return fmt::format("{}{} must be {}, but the registers and the other limits allow only {}", name_,
                               what, to_string(needed), to_string(possible));
    }
    return std::nullopt;
}

double AxisSpace::typical_total() const
{
    return typical_total_.value_or(totals().min);
}

Axis AxisSpace::split(int total) const
{
    const int blanking = total - active_;
    const double usual_sync = typical_sync_.value_or(blanking / 8.0);
    const double usual_tail =
        typical_tail_.value_or(typical_back_porch_ ? *typical_back_porch_ + usual_sync : blanking / 2.0);
    const int sync_and_back =
        nearest(usual_tail, tail() & remainder(blanking, rows_.front_porch & registers_.front_porch));
    const int sync =
        nearest(usual_sync, rows_.sync & registers_.sync &
                                remainder(sync_and_back, rows_.back_porch & registers_.back_porch));
    return {active_, blanking - sync_and_back, sync, sync_and_back - sync};
}

} // namespace panelkit
