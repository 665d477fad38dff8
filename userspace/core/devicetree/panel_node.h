// SPDX-License-Identifier: MIT
#pragma once

#include "devicetree/tree.h"
#include "spec/spec.h"

namespace panelkit
{

struct PanelNode {
    const Node* node = nullptr;
    const Node* timing = nullptr; ///< null if the driver has the timing
};

/// Every node that describes a panel, enabled or not. `spec`, which may be null, adds its compatibles.
std::vector<PanelNode> find_panel_nodes(const Tree& tree, const Spec* spec);

/// The node that `wanted` names (a path, a label or a node name; it may name one of several timings).
/// If that is empty: the panel with the spec's compatible (any built-in one without a spec), else with its
/// resolution, else the only one; enabled panels come first. If several are left, the error lists them.
PanelNode choose_panel_node(const Tree& tree, const Spec* spec, const std::string& wanted);

/// The enabled panels that may be behind a connector of this DRM type. `device` is the display device's own
/// node, or null. More than one means that the tree does not tell.
std::vector<PanelNode> panels_behind(const Tree& tree, const Node* device, std::string_view connector_type);

/// The panel that this node's port leads to, if the node is a transmitter; else null.
const Node* panel_beyond(const Tree& tree, const Node& node);

} // namespace panelkit
