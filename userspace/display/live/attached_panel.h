// SPDX-License-Identifier: MIT
#pragma once

#include "devicetree/panel_node.h"
#include "kms/connector.h"

namespace panelkit
{

/// The running kernel's device tree, asked which panel is behind a connector.
class AttachedPanels
{
public:
    AttachedPanels() : tree_(read_tree_directory()) {}

    /// Throws if the machine has none.
    const Tree& tree() const;
    /// None without a device tree; several if the tree does not tell.
    std::vector<PanelNode> find(const Device& device, const Connector& connector) const;
    /// The built-in spec of the one panel that find() gives, or null.
    const Spec* spec(const Device& device, const Connector& connector) const;

private:
    std::optional<Tree> tree_;
};

} // namespace panelkit
