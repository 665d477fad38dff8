// SPDX-License-Identifier: MIT
#include "board/links.h"

namespace panelkit
{

std::vector<const Node*> endpoints_of(const Node& node)
{
    std::vector<const Node*> endpoints;
    const Node* ports = node.child("ports");
    for (const auto& port : (ports ? ports : &node)->children)
        for (const auto& endpoint : port->children)
            if (port->base_name() == "port" && endpoint->base_name() == "endpoint")
                endpoints.push_back(endpoint.get());
    return endpoints;
}

std::vector<Link> links_of(const Tree& tree, const Node& node)
{
    std::vector<Link> links;
    for (const Node* endpoint : endpoints_of(node)) {
        const Node* remote = tree.follow(*endpoint, "remote-endpoint");
        links.push_back({{{endpoint, "remote-endpoint"}, remote}, owner_of(remote)});
    }
    return links;
}

const Node* owner_of(const Node* endpoint)
{
    const Node* port = endpoint ? endpoint->parent : nullptr;
    const Node* owner = port ? port->parent : nullptr;
    return owner && contains({"ports", "in-ports", "out-ports"}, owner->name) ? owner->parent : owner;
}

const Node* device_of(const Node* node)
{
    while (node && !node->has("compatible"))
        node = node->parent;
    return node && node->parent ? node : nullptr;
}

bool is_dsi_host(const Node& node)
{
    return has_any_of(node.base_name(), {"dsi"}) || is_a(node, Kind::DsiHost);
}

Bus bus_of(const Node& node)
{
    if (!node.parent || is_plain_bus(*node.parent))
        return Bus::Platform;
    const Node& parent = *node.parent;
    if (is_dsi_host(parent))
        return Bus::Dsi;
    if (node.has("spi-max-frequency") || has_any_of(parent.base_name(), {"spi"}) ||
        is_a(parent, Kind::SpiController))
        return Bus::Spi;
    if (parent.name.starts_with("i2c"))
        return Bus::I2c;
    // A bridge that feeds its own numbered child is a DSI host.
    for (const Node* in : node.has("reg") ? endpoints_of(node) : std::vector<const Node*>())
        for (const Node* out : endpoints_of(parent))
            if (out->has("phandle") && in->first_cell("remote-endpoint") == out->first_cell("phandle"))
                return Bus::Dsi;
    return Bus::Unknown;
}

bool is_for_spi(const Node& node)
{
    return node.has("spi-max-frequency") || bus_of(node) == Bus::Spi;
}

Mapping mapping_of(const Node& node)
{
    if (!node.has("fsl,data-mapping"))
        return {{&node, "data-mapping"}, node.string("data-mapping")};
    // The i.MX LVDS bridge has its own words for it.
    if (node.first_cell("fsl,data-width") == 18U)
        return {{&node, "fsl,data-width"}, "jeida-18"};
    const std::string name = node.string("fsl,data-mapping");
    return {{&node, "fsl,data-mapping"}, name == "spwg" ? "vesa-24" : name + "-24"};
}

} // namespace panelkit
