// SPDX-License-Identifier: MIT
#pragma once

#include "devicetree/panel_drivers.h"
#include "devicetree/reading.h"
#include "timing/mode_checks.h"

namespace panelkit
{

/// The node that holds a panel's timing: panel-timing, else the native-mode of display-timings, else its
/// first entry. Null if the panel has none.
const Node* find_timing_node(const Tree& tree, const Node& panel);

/// Of one value or <min typ max>; 0 if the property is missing.
uint32_t typical_value(const Node& timing, std::string_view property);

/// The typical values, which are what drivers take. Throws if a property is missing or malformed.
Videomode read_timing(const Node& timing);

/// The failure timing.mode if the kernel refuses the timing or, of several display-timings, any one.
std::optional<Check> find_refusal(const Node& timing);

/// Accounts for the panel's timing nodes, and holds their flags to the driver and the interface.
void read_timing_nodes(Reading& reading, const PanelDriver& driver, const Node& panel,
                       InterfaceKind interface);

/// The check "timing.range", if the node has min/typ/max triplets: each is in order, and a driver that
/// moves one value to an end of its range still meets the spec.
Checks check_timing_ranges(const Spec& spec, const Node& timing, const ModeContext& context);

} // namespace panelkit
