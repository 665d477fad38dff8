// SPDX-License-Identifier: MIT
#pragma once

#include "board/nodes.h"

namespace panelkit
{

/// The remote-endpoint of an endpoint in the OF graph.
struct Link : Reference {
    const Node* peer = nullptr; ///< the device at the other end, if it is in this tree
};

/// The endpoints of a node's ports.
std::vector<const Node*> endpoints_of(const Node& node);
/// One for each of those.
std::vector<Link> links_of(const Tree& tree, const Node& node);
/// The node whose port has this endpoint; null for null.
const Node* owner_of(const Node* endpoint);
/// The node itself or, for a port or a channel, the one above it that has a compatible. Null if that is the
/// root.
const Node* device_of(const Node* node);

enum class Bus { Unknown, Platform, Spi, Dsi, I2c };

bool is_dsi_host(const Node& node);
/// The bus that the node's parent makes.
Bus bus_of(const Node& node);
/// Whether the node is on SPI or, wherever it stands, is written for SPI.
bool is_for_spi(const Node& node);

/// The LVDS mapping that a node asks for, in the words of data-mapping; empty if it asks for none.
struct Mapping : Origin {
    std::string name;
};
Mapping mapping_of(const Node& node);

} // namespace panelkit
