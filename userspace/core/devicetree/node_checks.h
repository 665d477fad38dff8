// SPDX-License-Identifier: MIT
#pragma once

#include "devicetree/panel_node.h"
#include "timing/mode_checks.h"

namespace panelkit
{

class BoardModel;

/// The interface on which the node's pixels travel, going by its bus and its properties.
InterfaceKind interface_of(const Spec& spec, const Node& node);

/// The timing that the tree gives the panel: check_mode() on the typical values, and timing.range.
Checks check_node_timing(const Spec& spec, const Tree& tree, const PanelNode& panel,
                         const ModeContext& context);

/// The rest of the node, and all that it depends on: devicetree.*, format.*, bus.*, supply.* and backlight.*.
Checks check_node_wiring(const Spec& spec, const Tree& tree, const Node& node, InterfaceKind interface);
/// With `every_line`, also the panel's GPIOs that no known driver asks for.
Checks check_node_wiring(const Spec& spec, const BoardModel& board, const Node& node, InterfaceKind interface,
                         bool every_line);

} // namespace panelkit
