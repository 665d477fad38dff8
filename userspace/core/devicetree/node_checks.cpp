// SPDX-License-Identifier: MIT
#include "devicetree/node_checks.h"

#include "devicetree/backlight_checks.h"
#include "devicetree/display_timing.h"
#include "util/error.h"

#include <algorithm>
#include <cmath>

namespace panelkit
{
namespace
{

/// The SPI flavour: the fourth line is data/command.
const Interface* spi_interface(const Spec& spec, const Node& node)
{
    const Interface* three = spec.find_interface(InterfaceKind::Spi3);
    const Interface* four = spec.find_interface(InterfaceKind::Spi4);
    if (!is_on_spi(node))
        return nullptr;
    return (node.has("dc-gpios") && four) || !three ? four : three;
}

std::string mapping_of(const Node& node)
{
    // The i.MX LVDS bridge has its own words for it.
    if (node.has("fsl,data-mapping")) {
        if (node.cell("fsl,data-width") == 18U)
            return "jeida-18";
        return node.string("fsl,data-mapping") == "spwg" ? "vesa-24"
                                                         : node.string("fsl,data-mapping") + "-24";
    }
    return node.string("data-mapping");
}

Checks check_mapping(const Interface& lvds, const Tree& tree, const Node& node)
{
    const Strings known = {"jeida-18", "jeida-24", "vesa-24"};
    const std::string mapping = mapping_of(node);
    if (mapping.empty() && contains(node.strings("compatible"), "panel-lvds"))
        return {warned("format.mapping",
                       "the node has no data-mapping, without which panel-lvds does not probe; set it to " +
                           join(lvds.formats, " or "))};
    if (mapping.empty())
        return {skipped("format.mapping", "the node has no data-mapping")};
    if (!contains(known, mapping))
        return {failed("format.mapping",
                       fmt::format("'{}' is no data-mapping{}", mapping, did_you_mean(mapping, known)))};

    Checks checks{check_format(lvds, mapping)};
    for (const Node* endpoint : endpoints_of(node)) {
        const Node* remote = tree.follow(*endpoint, "remote-endpoint");
        if (remote && remote->has("data-mapping") && mapping_of(*remote) != mapping)
            checks.push_back(failed(
                "format.link", fmt::format("{} has data-mapping {}, and the panel {}; make them the same",
                                           tree.describe(*remote), mapping_of(*remote), mapping)));
        // Some drivers of such a transmitter prefer the panel's mapping to their own property.
        const Node* sender = owner_of(remote);
        if (sender && !mapping_of(*sender).empty() && mapping_of(*sender) != mapping)
            checks.push_back(
                warned("format.link", fmt::format("{} is set to {}, and the panel to {}; make them the same",
                                                  tree.describe(*sender), mapping_of(*sender), mapping)));
    }
    return checks;
}

Checks check_pixel_format(const Interface& interface, const Node& node)
{
    const bool generic = contains(node.strings("compatible"), "panel-mipi-dbi-spi");
    if (!node.has("format") && !generic)
        return {};
    const std::string format = node.has("format") ? node.string("format") : "r5g6b5";
    const std::map<std::string, std::string> names = {
        {"r5g6b5", "rgb565"}, {"b6x2g6x2r6x2", "rgb666"}, {"r6x2g6x2b6x2", "rgb666"}, {"r8g8b8", "rgb888"}};
    return {check_format(interface, names.contains(format) ? names.at(format) : format)};
}

Check check_spi_clock(InterfaceKind kind, const Limit& limit, const Node& node)
{
    const uint32_t hz = node.cell("spi-max-frequency").value_or(0);
    if (hz == 0)
        return warned(
            "bus.write-clock",
            "the node has no spi-max-frequency, so the controller may run at its fastest; the limit is " +
                limit.range());
    return judge("bus.write-clock", fmt::format("spi-max-frequency on {}", to_string(kind)),
                 Frequency::from_hz(hz), limit,
                 fmt::format("set it to <{:.0f}> or less", std::floor(limit.max.value_or(hz) + 1e-3)));
}

Check check_regulator(const Supply& supply, const Tree& tree, const Node& consumer,
                      const std::string& property)
{
    const std::string id = "supply." + supply.rail;
    const Node* regulator = tree.follow(consumer, property);
    if (!regulator)
        return skipped(id, tree.why_unresolved(consumer, property));
    // A fixed regulator without a voltage is a switch, and passes on that of its input.
    for (int hops = 0;
         hops < 8 && !regulator->has("regulator-min-microvolt") &&
         regulator->string("compatible") == "regulator-fixed" && tree.follow(*regulator, "vin-supply");
         hops++)
        regulator = tree.follow(*regulator, "vin-supply");

    const auto first = regulator->cell("regulator-min-microvolt"),
               second = regulator->cell("regulator-max-microvolt");
    if (first && !second && static_cast<int32_t>(*first) > 0 && supply.voltage.above(*first / 1e6))
        return check_supply(supply, Voltage::from_microvolts(*first));
    if (second && !first && supply.voltage.below(*second / 1e6))
        return check_supply(supply, Voltage::from_microvolts(*second));
    if (!first || !second)
        return skipped(id, tree.describe(*regulator) + " states no voltage, or only one bound");
    const auto magnitude = [](uint32_t cell) { return std::abs(static_cast<int32_t>(cell) / 1e6); };
    const double low = std::min(magnitude(*first), magnitude(*second));
    const double high = std::max(magnitude(*first), magnitude(*second));

    const Limit& limit = supply.voltage;
    if (static_cast<int32_t>(*first) < 0 && limit.admits(low) && limit.admits(high))
        return warned(id, tree.describe(*regulator) +
                              " states a negative voltage, which the regulator framework "
                              "cannot hold; if the rail is negative, give its magnitude");
    if (limit.above(low) || limit.below(high) || (limit.admits(low) && limit.admits(high)))
        return check_supply(supply, Voltage{limit.above(low) ? low : high});
    Check check = check_supply(supply, Voltage{limit.above(high) ? high : low});
    check.status = Status::Warn;
    check.message =
        fmt::format("{} may be set from {} to {}, and {} must be {} ({}); narrow regulator-min-microvolt and "
                    "regulator-max-microvolt",
                    tree.describe(*regulator), limit.format(low), limit.format(high), supply.rail,
                    limit.range(), to_string(limit.citation));
    return check;
}

Check check_supply_of(const Supply& supply, const Tree& tree, const Node* consumer)
{
    if (!consumer)
        return skipped("supply." + supply.rail,
                       "it is the backlight's supply, and the backlight node is not at hand");

    // Which property counts depends on the driver, so the worst of them is reported.
    std::optional<Check> worst;
    const auto rank = [](const Check& c) {
        return c.status == Status::Skip ? -1 : static_cast<int>(c.status);
    };
    for (const std::string& property : supply.properties) {
        if (!consumer->has(property))
            continue;
        Check check = check_regulator(supply, tree, *consumer, property);
        if (!worst || rank(check) > rank(*worst))
            worst = std::move(check);
    }
    if (worst)
        return *worst;
    return skipped("supply." + supply.rail,
                   fmt::format("{} has no {}", tree.describe(*consumer), join(supply.properties, " or ")));
}

Checks check_stray_supplies(const Spec& spec, const Node& node)
{
    Strings known, stray;
    for (const Supply& supply : spec.supplies)
        if (!supply.on_backlight)
            known.insert(known.end(), supply.properties.begin(), supply.properties.end());
    for (const auto& [name, value] : node.properties)
        if (name.ends_with("-supply") && !contains(known, name))
            stray.push_back(name);
    if (known.empty() || stray.empty())
        return {};
    return {warned("supply.unknown",
                   fmt::format("{} feeds no rail of the spec, so its voltage is not checked; the "
                               "spec knows {}",
                               join(stray), join(known)))};
}

} // namespace

InterfaceKind interface_of(const Spec& spec, const Node& node)
{
    const Interface* video = spec.video_interface();
    if (const Interface* spi = spi_interface(spec, node))
        return video && !endpoints_of(node).empty() ? video->kind : spi->kind;
    if (node.has("wr-gpios") && spec.find_interface(InterfaceKind::I8080))
        return InterfaceKind::I8080;
    if (node.parent && node.parent->name.find("dsi") != std::string::npos &&
        spec.find_interface(InterfaceKind::Dsi))
        return InterfaceKind::Dsi;
    return (video ? *video : spec.interfaces.front()).kind;
}

Checks check_node_timing(const Spec& spec, const Tree& tree, const PanelNode& panel,
                         const ModeContext& context)
{
    if (!panel.timing) {
        const Strings compatible = panel.node->strings("compatible");
        if (std::find_first_of(compatible.begin(), compatible.end(), spec.panel.compatible.begin(),
                               spec.panel.compatible.end()) != compatible.end())
            return {skipped("timing.mode",
                            "the node has no panel-timing, so the driver's own mode applies; run "
                            "'panelctl check' on the board for that")};
        return {inconclusive(
            "timing.mode",
            fmt::format("{} has no panel-timing or display-timings, and its compatible ({}) is not {}'s; "
                        "check the driver's mode on the board, or with --modeline",
                        tree.describe(*panel.node), compatible.empty() ? "none" : join(compatible, "; "),
                        spec.panel.name))};
    }

    Checks checks = check_mode(spec, read_timing(*panel.timing), context);
    append(checks, check_timing_ranges(spec, *panel.timing, context));
    if (const Node* list = panel.timing->parent;
        list && list->name == "display-timings" && list->children.size() > 1)
        checks.push_back(
            skipped("timing.other-modes", fmt::format("only {} of the {} display-timings was checked; --node "
                                                      "takes another",
                                                      panel.timing->name, list->children.size())));
    return checks;
}

Checks check_node_wiring(const Spec& spec, const Tree& tree, const Node& node, InterfaceKind interface)
{
    Checks checks;
    if (!node.enabled())
        checks.push_back(warned("devicetree.status", tree.describe(node) +
                                                         ", or a node above it, is disabled, so no "
                                                         "driver will bind to it"));
    const Interface* pixels = spec.find_interface(interface);
    if (pixels)
        append(checks, interface == InterfaceKind::Lvds ? check_mapping(*pixels, tree, node)
                                                        : check_pixel_format(*pixels, node));
    // An RGB port is set up over SPI, whose clock then counts too.
    const bool pixels_on_spi = interface == InterfaceKind::Spi3 || interface == InterfaceKind::Spi4;
    if (const Interface* spi = pixels_on_spi ? pixels : spi_interface(spec, node); spi && spi->write_clock)
        checks.push_back(check_spi_clock(spi->kind, *spi->write_clock, node));

    const Node* backlight = find_backlight_node(tree, node);
    for (const Supply& supply : spec.supplies)
        checks.push_back(check_supply_of(supply, tree, supply.on_backlight ? backlight : &node));
    append(checks, check_stray_supplies(spec, node));
    if (spec.backlight)
        append(checks, check_backlight_node(*spec.backlight, tree, node));
    return checks;
}

} // namespace panelkit
