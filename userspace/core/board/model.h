// SPDX-License-Identifier: MIT
#pragma once

#include "board/lines.h"
#include "board/links.h"

#include <map>

namespace panelkit
{

/// A "*-supply" property, and the regulators behind it.
struct Rail : Reference {
    /// The rail itself, and then the vin-supply of each regulator. Only the last may refer to no node.
    std::vector<Reference> chain;

    /// The chain up to the nearest regulator with a switch. What feeds that one may well stay on.
    std::vector<Reference> up_to_switch() const;
    /// The regulator that states the voltage: a fixed one that has none passes on that of its input.
    const Node* voltage_source() const;
};

/// What one node takes from other nodes, and which of them refer to it.
struct Component {
    std::vector<Rail> rails;
    std::vector<LineList> lines; ///< its GPIOs and interrupts
    Pwm pwm;
    const Node* backlight = nullptr;
    std::vector<Link> links;

    std::vector<Origin> consumers; ///< the supplies and backlight properties that refer to it
    std::vector<Origin> hosts; ///< those from before the graph, which name their panel, as with "fsl,panel"
};

/// A device tree with its references resolved. Checking a tree, deriving a virtual board from it and
/// recording a real board all read this. It judges nothing, and holds disabled nodes and broken references
/// too.
class BoardModel
{
public:
    explicit BoardModel(const Tree& source);

    const Tree& tree;

    const Component& of(const Node& node) const;
    /// Null if the node has no such supply.
    const Rail* rail(const Node& node, std::string_view property) const;
    /// The chain from any reference to a regulator, also one that no node makes.
    Rail rail_from(const Reference& supply) const;
    /// With no lines if the node has no such property.
    LineList gpios(const Node& node, const std::string& property) const;
    /// The remote-endpoint of every node that has one, also outside a port.
    const std::vector<Reference>& all_links() const { return links_; }

    /// The lists that take this GPIO line, of nodes that get a driver; a list that has it twice comes twice.
    std::vector<Origin> claims_on(const Line& line) const;
    std::vector<Origin> claims_on(const Pwm& pwm) const;

    /// The regulator that keeps a rail on when the panel and its backlight let go of it, if one does.
    struct Hold {
        const Node* regulator = nullptr;
        const Node* other_consumer = nullptr; ///< null if it is always on, or has no switch
    };
    std::optional<Hold> hold_on(const Rail& rail, const Node& panel) const;

    /// The panel's `backlight` or, if it has no such property, the tree's only generic backlight that no
    /// other node claims. Null if there is none.
    const Node* likely_backlight(const Node& panel) const;
    /// Of the hosts that name the panel, the first that is enabled, else the last. Null if none does.
    const Node* host_of(const Node& panel) const;
    /// What sends the panel its pixels: its DSI host, the other end of its graph, or host_of().
    const Node* video_source(const Node& panel) const;

private:
    void resolve(const Node& node, const std::string& property, bool one_cell);

    std::map<const Node*, Component> components_;
    std::vector<Reference> links_;
};

} // namespace panelkit
