// SPDX-License-Identifier: MIT
#pragma once

#include "devicetree/tree.h"
#include "spec/backlight.h"

namespace panelkit
{

/// The panel's `backlight` or, if it has no such property, the tree's only pwm-backlight that no other node
/// claims. Null if there is none.
const Node* find_backlight_node(const Tree& tree, const Node& panel);

/// The shortest pulse above zero that the kernel's pwm-backlight driver makes from this node's levels.
std::chrono::nanoseconds shortest_pulse(const Node& backlight, std::chrono::nanoseconds period);

/// check_pwm() on the period and the shortest pulse, and backlight.link if the panel does not control it.
Checks check_backlight_node(const BacklightSpec& spec, const Tree& tree, const Node& panel);

} // namespace panelkit
