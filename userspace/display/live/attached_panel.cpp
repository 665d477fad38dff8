// SPDX-License-Identifier: MIT
#include "live/attached_panel.h"

#include "spec/catalog.h"
#include "util/error.h"

namespace panelkit
{

const Tree& AttachedPanels::tree() const
{
    if (!tree_)
        throw Error("this machine has no device tree in {}", live_tree_path);
    return *tree_;
}

std::vector<PanelNode> AttachedPanels::find(const Device& device, const Connector& connector) const
{
    if (!tree_)
        return {};
    const std::string_view base = live_tree_path;
    const std::string link = real_path(device.sysfs_path() + "/of_node").value_or("");
    const Node* node = link.starts_with(base) ? tree_->at_path(link.substr(base.size())) : nullptr;
    return panels_behind(*tree_, node, connector.type);
}

const Spec* AttachedPanels::spec(const Device& device, const Connector& connector) const
{
    const std::vector<PanelNode> panels = find(device, connector);
    return panels.size() == 1 ? find_spec_by_compatible(panels.front().node->strings("compatible")) : nullptr;
}

} // namespace panelkit
