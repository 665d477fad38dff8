// SPDX-License-Identifier: MIT
#include "devicetree/backlight_checks.h"
#include "util/format.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace panelkit
{
namespace
{

using std::chrono::nanoseconds;

bool is_pwm_backlight(const Node& node)
{
    return contains(node.strings("compatible"), "pwm-backlight");
}

/// Without brightness-levels the driver spreads up to 4096 levels evenly over CIE 1931 lightness, in 16-bit
/// fixed point. Near black, luminance is lightness (0 to 100) over 903.3.
nanoseconds shortest_default_pulse(uint64_t period)
{
    const uint64_t bits = std::bit_width(period);
    const uint64_t count = std::min<uint64_t>((period + bits - 1) / bits, 4096);
    for (uint64_t level = 1; level < count; level++) {
        const uint64_t lightness = level * 65536 / count * 100;
        const double luminance = std::round(static_cast<double>(lightness) / 903.3) / 65536;
        if (const int64_t pulse = std::llround(luminance * static_cast<double>(period)))
            return nanoseconds(pulse);
    }
    return nanoseconds(period);
}

/// Level 0 turns the PWM off whatever the table says, so the first entry counts only as a start to
/// interpolate from.
uint64_t lowest_level(const std::vector<uint32_t>& table, int64_t steps, uint64_t at_least)
{
    uint64_t lowest = UINT64_MAX;
    for (size_t i = 0; i + 1 < table.size(); i++) {
        const int64_t from = table[i], rise = static_cast<int64_t>(table[i + 1]) - from;
        const auto level = [&](int64_t step) { return static_cast<uint64_t>(from + rise * step / steps); };
        // Within a segment the levels are monotonic: bisect for the edge of those that are high enough.
        int64_t dim = rise >= 0 ? 1 : steps, bright = rise >= 0 ? steps : 1;
        if (level(dim) >= at_least)
            bright = dim;
        while (std::abs(bright - dim) > 1)
            (level((dim + bright) / 2) >= at_least ? bright : dim) = (dim + bright) / 2;
        if (level(bright) >= at_least)
            lowest = std::min(lowest, level(bright));
    }
    return lowest;
}

std::optional<nanoseconds> pwm_period(const Tree& tree, const Node& backlight)
{
    const std::vector<uint32_t> cells = backlight.cells("pwms");
    const Node* controller = tree.follow(backlight, "pwms");
    const size_t arguments = controller ? controller->cell("#pwm-cells").value_or(0) : cells.size() - 1;
    if (cells.empty() || arguments == 0 || cells.size() <= arguments)
        return std::nullopt;
    if (arguments > 1)
        return nanoseconds(cells[2]);
    // A lone cell is the period, except on the ChromeOS controller, where it is the channel.
    if (!controller || controller->string("compatible").starts_with("google,cros-ec-pwm"))
        return std::nullopt;
    return nanoseconds(cells[1]);
}

} // namespace

const Node* find_backlight_node(const Tree& tree, const Node& panel)
{
    if (panel.has("backlight"))
        return tree.follow(panel, "backlight");
    std::vector<const Node*> free;
    for (const Node* node : tree.nodes())
        if (is_pwm_backlight(*node) && node->enabled())
            free.push_back(node);
    for (const Node* node : tree.nodes())
        if (const auto link = node->properties.find("backlight");
            link != node->properties.end() && link->second.size() == 4)
            std::erase(free, tree.follow(*node, "backlight"));
    return free.size() == 1 ? free.front() : nullptr;
}

nanoseconds shortest_pulse(const Node& backlight, nanoseconds period)
{
    const std::vector<uint32_t> table = backlight.cells("brightness-levels");
    const uint64_t length = period.count();
    if (length == 0)
        return {};
    if (table.empty())
        return shortest_default_pulse(length);
    const uint64_t scale = *std::max_element(table.begin(), table.end());
    const int64_t steps =
        std::clamp<int64_t>(backlight.cell("num-interpolated-steps").value_or(1), 1, 1 << 24);
    const uint64_t lowest = lowest_level(table, steps, std::max<uint64_t>((scale + length - 1) / length, 1));
    return nanoseconds(lowest == UINT64_MAX ? 0 : lowest * length / scale);
}

Checks check_backlight_node(const BacklightSpec& spec, const Tree& tree, const Node& panel)
{
    const char* id = "backlight.frequency";
    const Node* backlight = find_backlight_node(tree, panel);
    if (!backlight)
        return {skipped(id, panel.has("backlight") ? tree.why_unresolved(panel, "backlight")
                                                   : "the node has no backlight")};

    Checks checks;
    if (!panel.has("backlight"))
        checks.push_back(
            warned("backlight.link", fmt::format("the panel has no backlight property, so {} can light at "
                                                 "probe, before there is video; add the property",
                                                 tree.describe(*backlight))));
    const auto period = is_pwm_backlight(*backlight) ? pwm_period(tree, *backlight) : std::nullopt;
    const Node* controller = tree.follow(*backlight, "pwms");
    if (controller && backlight->cells("pwms").size() <= controller->cell("#pwm-cells").value_or(0)) {
        checks.push_back(
            failed(id, fmt::format("pwms has fewer cells than the #pwm-cells of {}, so the backlight "
                                   "does not probe",
                                   tree.describe(*controller))));
        return checks;
    }
    if (!period) {
        checks.push_back(skipped(id, tree.describe(*backlight) + " states no PWM period"));
        return checks;
    }

    const nanoseconds pulse = shortest_pulse(*backlight, *period);
    if (period->count() && !pulse.count())
        checks.push_back(failed("backlight.levels",
                                "no entry of brightness-levels after the first is above zero, so the "
                                "backlight never lights"));
    for (Check check : check_pwm(spec, *period, pulse)) {
        if (check.id != id && check.status != Status::Skip) {
            check.message = "at the lowest level, " + check.message;
            if (check.status != Status::Pass && !backlight->has("brightness-levels"))
                check.message += " (add brightness-levels: the driver's own table starts near zero)";
            else if (check.status != Status::Pass &&
                     backlight->cell("num-interpolated-steps").value_or(0) > 1)
                check.message += " (num-interpolated-steps adds levels between the first two entries)";
        }
        checks.push_back(check);
    }
    return checks;
}

} // namespace panelkit
