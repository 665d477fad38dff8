// SPDX-License-Identifier: MIT
#include "rules/connector_rules.h"

#include "model/optics.h"

#include <algorithm>
#include <cmath>

namespace panelkit
{
namespace
{

Check check_size(const PanelInfo& panel, const event::Mode& mode)
{
    constexpr CheckId id = "connector.size";
    if (!mode.size_mm)
        return skipped(id, "the trace does not have it");
    auto [width, height] = *mode.size_mm;
    const std::string seen = fmt::format("the connector reports {} x {} mm", width, height);
    if (panel.width_mm <= 0 || panel.height_mm <= 0)
        return skipped(id, seen + ", and no spec gives the active area");

    if (mode.mode.hdisplay != panel.width && mode.mode.hdisplay == panel.height)
        std::swap(width, height);
    const double across = std::abs(double(width) - panel.width_mm),
                 down = std::abs(double(height) - panel.height_mm);
    Check check = judge_rule(
        id, across < 1 && down < 1,
        fmt::format("{}, and the active area is {:g} x {:g} mm", seen, panel.width_mm, panel.height_mm),
        panel.citation, "userspace scales by it, so correct width_mm and height_mm");
    // No size, or one that is nearly right, misleads nobody much.
    constexpr double near = 0.05;
    if (check.status == Status::Fail &&
        ((width == 0 && height == 0) || (across <= near * panel.width_mm && down <= near * panel.height_mm)))
        check.status = Status::Warn;
    return std::move(check).about({.property = across < 1 ? "height-mm" : "width-mm"});
}

Check check_bpc(const Spec& spec, int64_t bpc, const std::string& format, bool lvds)
{
    constexpr CheckId id = "connector.bpc";
    const Depth depth = depth_of(format);
    const std::string seen = fmt::format("the connector reports {} bits for each colour, and the link has {}",
                                         bpc, printable(format));
    if (bpc == depth.g || bpc == depth.r)
        return passed(id, seen);
    // A 6-bit glass may sit behind a wider parallel or DSI link.
    if (!lvds && bpc == 6 && depth.g == 8 && !spec.is_module())
        return skipped(id, seen + "; only a spec can say how many the module has");
    const std::string message = seen + "; controllers dither by it, so correct bpc";
    return lvds || spec.is_module() ? failed(id, message) : warned(id, message);
}

} // namespace

Checks check_connector(const Spec& spec, const event::Mode& mode, const std::optional<std::string>& format,
                       bool lvds)
{
    Checks checks = {mode.fallback
                         ? require("connector.mode", !*mode.fallback, "the mode is the driver's own",
                                   "the driver gave no mode, so the kernel offers its fallback modes; "
                                   "check get_modes and the node's timing")
                         : skipped("connector.mode", "the trace does not say whose the mode is"),
                     check_size(spec.panel, mode)};
    if (!mode.bpc)
        checks.push_back(skipped("connector.bpc", "the trace does not have it"));
    else if (*mode.bpc == 0)
        checks.push_back(skipped("connector.bpc", "the driver reports no bits for each colour"));
    else if (!format || contains({"none", "other"}, *format))
        checks.push_back(skipped("connector.bpc", "the format of the pixels is not known"));
    else
        checks.push_back(check_bpc(spec, *mode.bpc, *format, lvds));
    return checks;
}

} // namespace panelkit
