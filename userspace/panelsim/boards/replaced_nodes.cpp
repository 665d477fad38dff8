// SPDX-License-Identifier: MIT
#include "boards/replaced_nodes.h"

#include "boards/derive.h"
#include "devicetree/lines.h"
#include "devicetree/node_checks.h"

#include <algorithm>

namespace panelkit
{
namespace
{

bool says(const Check& check, std::string_view words)
{
    return check.message.find(words) != std::string::npos;
}

bool is_about(const Check& check, const Tree& tree, const Node& node)
{
    return check.message.starts_with(tree.describe(node) + ":") ||
           check.message.starts_with(node.path() + "/");
}

/// The drivers themselves say what they make of the nodes that are kept.
bool is_lost_in_deriving(const Check& check, const Tree& tree, const Node& panel)
{
    const Node* backlight = tree.follow(panel, "backlight");
    const bool backlight_kept = backlight && keeps_backlight(*backlight);
    if (check.id == "backlight.levels")
        return !backlight_kept;
    if (check.id == "devicetree.probe" || check.id == "devicetree.polarity" ||
        check.id == "devicetree.unread")
        return says(check, "chip select") ||
               !(is_about(check, tree, panel) || (backlight_kept && is_about(check, tree, *backlight)));
    return check.id == "devicetree.status" || check.id == "devicetree.supplier" ||
           check.id == "devicetree.graph" || check.id == "devicetree.claim" || check.id == "backlight.link";
}

/// Every line of the panel gets a stand-in, also those that only its own driver knows.
Checks check_every_line(const Tree& tree, const Node& panel)
{
    Reading reading(tree, panel);
    for (const auto& [name, value] : panel.properties)
        if (const auto function = gpio_function(name))
            read_gpios(reading, panel, *function, many_lines);
    return reading.finish();
}

/// A run reports each id once, so its message names every fault, the failures first.
Checks one_for_each_id(Checks faults)
{
    std::stable_partition(faults.begin(), faults.end(),
                          [](const Check& c) { return c.status == Status::Fail; });
    Checks merged;
    for (Check& fault : faults) {
        const auto first =
            std::find_if(merged.begin(), merged.end(), [&](const Check& c) { return c.id == fault.id; });
        if (first == merged.end())
            merged.push_back(std::move(fault));
        else
            first->message += "; also " + fault.message;
    }
    return merged;
}

} // namespace

Checks check_replaced_nodes(const Tree& tree, const Node& panel, const Spec& spec)
{
    Checks all = check_node_wiring(spec, tree, panel, interface_of(spec, panel)), faults;
    append(all, check_every_line(tree, panel));
    for (Check& check : all) {
        const auto is_same = [&](const Check& other) { return other.message == check.message; };
        if (!is_broken(check) || !is_lost_in_deriving(check, tree, panel) ||
            std::any_of(faults.begin(), faults.end(), is_same))
            continue;
        // A host follows its own link, or finds the panel in a way of its own.
        if (check.id == "devicetree.graph" &&
            (says(check, "no port links it") ||
             says(check, "no port of " + tree.describe(panel) + " links back")))
            check.status = Status::Warn;
        // The run's own backlight.levels is about the stand-in, and says nothing against the picture.
        if (check.id == "backlight.levels")
            check.id = "devicetree.backlight";
        faults.push_back(std::move(check));
    }
    return one_for_each_id(std::move(faults));
}

} // namespace panelkit
