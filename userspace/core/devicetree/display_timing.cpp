// SPDX-License-Identifier: MIT
#include "devicetree/display_timing.h"

#include "util/error.h"

#include <algorithm>
#include <array>

namespace panelkit
{
namespace
{

enum Field { PixelClock, Hactive, Hfront, Hsync, Hback, Vactive, Vfront, Vsync, Vback, FieldCount };
constexpr const char* field_names[FieldCount] = {"clock-frequency", "hactive",     "hfront-porch",
                                                 "hsync-len",       "hback-porch", "vactive",
                                                 "vfront-porch",    "vsync-len",   "vback-porch"};
using Values = std::array<int64_t, FieldCount>;

struct Triplets {
    Values min, typ, max;
};

Triplets read_triplets(const Node& timing)
{
    Triplets triplets{};
    for (int field = 0; field < FieldCount; field++) {
        const char* name = field_names[field];
        if (!timing.has(name)) {
            Strings strangers;
            for (const auto& [present, value] : timing.properties)
                if (std::find(std::begin(field_names), std::end(field_names), present) ==
                    std::end(field_names))
                    strangers.push_back(present);
            const auto misspelt = closest_name(name, strangers);
            throw Error("{}: {} is missing, so the kernel refuses this timing{}", timing.path(), name,
                        misspelt ? "; is '" + *misspelt + "' meant to be it?" : "");
        }
        const std::vector<uint32_t> cells = timing.cells(name);
        if (cells.size() != 1 && cells.size() != 3)
            throw Error("{}: {} has {} cells; it takes one, or <min typ max>", timing.path(), name,
                        cells.size());
        if (field != PixelClock && *std::max_element(cells.begin(), cells.end()) > 65535)
            throw Error("{}: {} is above 65535", timing.path(), name);
        triplets.min[field] = cells.front();
        triplets.typ[field] = cells[cells.size() / 2];
        triplets.max[field] = cells.back();
    }
    return triplets;
}

Videomode to_mode(const Values& values)
{
    const auto axis = [&](int first) {
        const auto at = [&](int i) { return static_cast<int>(values[first + i]); };
        return Axis{at(0), at(1), at(2), at(3)};
    };
    return Videomode::from_axes(Frequency::from_hz(static_cast<double>(values[PixelClock])), axis(Hactive),
                                axis(Vactive));
}

/// The typical values with one moved. The pulse and the back porch trade against each other as far as their
/// ranges let them, since many datasheets fix only their sum.
Values moved(const Triplets& triplets, int field, int64_t value)
{
    Values values = triplets.typ;
    values[field] = value;
    const int partner = field == Hsync || field == Vsync   ? field + 1
                        : field == Hback || field == Vback ? field - 1
                                                           : -1;
    if (partner >= 0)
        values[partner] = std::clamp(values[partner] - (value - triplets.typ[field]), triplets.min[partner],
                                     triplets.max[partner]);
    return values;
}

} // namespace

const Node* find_timing_node(const Tree& tree, const Node& panel)
{
    if (const Node* timing = panel.child("panel-timing"))
        return timing;
    const Node* timings = panel.child("display-timings");
    if (!timings || timings->children.empty())
        return nullptr;
    const Node* native = tree.follow(*timings, "native-mode");
    return native ? native : timings->children.front().get();
}

Videomode read_timing(const Node& timing)
{
    Videomode mode = to_mode(read_triplets(timing).typ);
    if (const auto high = timing.cell("hsync-active"))
        mode.flags |= *high ? Videomode::PositiveHsync : Videomode::NegativeHsync;
    if (const auto high = timing.cell("vsync-active"))
        mode.flags |= *high ? Videomode::PositiveVsync : Videomode::NegativeVsync;
    if (timing.has("interlaced"))
        mode.flags |= Videomode::Interlace;
    if (timing.has("doublescan"))
        mode.flags |= Videomode::DoubleScan;
    return mode;
}

Checks check_timing_ranges(const Spec& spec, const Node& timing, const ModeContext& context)
{
    const Triplets triplets = read_triplets(timing);
    if (triplets.min == triplets.typ && triplets.max == triplets.typ)
        return {};
    for (int field = 0; field < FieldCount; field++)
        if (triplets.min[field] > triplets.typ[field] || triplets.typ[field] > triplets.max[field])
            return {failed("timing.range",
                           fmt::format("{} is <{} {} {}>; write it as <min typ max>", field_names[field],
                                       triplets.min[field], triplets.typ[field], triplets.max[field]))};

    const Checks typical = check_mode(spec, to_mode(triplets.typ), context);
    Checks checks;
    for (int field = 0; field < FieldCount; field++) {
        for (const int64_t end : {triplets.min[field], triplets.max[field]}) {
            for (Check check : check_mode(spec, to_mode(moved(triplets, field, end)), context)) {
                const Check* before = find_check(typical, check.id);
                if (check.status != Status::Fail || (before && before->status == Status::Fail))
                    continue;
                check.id = "timing.range";
                check.status = Status::Warn;
                check.message = fmt::format("the range of {} lets a driver choose {}, and then {}",
                                            field_names[field], end, check.message);
                checks.push_back(check);
                break;
            }
        }
    }
    if (checks.empty())
        checks.push_back(passed("timing.range",
                                "no end of a min/typ/max range breaks a limit that the typical values meet"));
    return checks;
}

} // namespace panelkit
