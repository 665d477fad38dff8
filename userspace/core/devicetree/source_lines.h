// SPDX-License-Identifier: MIT
#pragma once

#include "check/check.h"
#include "devicetree/source.h"
#include "spec/spec.h"

namespace panelkit
{

/// Knows the line that last set each node and property of a tree. That takes another run of dtc for each
/// source, so it is worked out only when a broken check needs it.
class SourceLines
{
public:
    explicit SourceLines(TreeFiles files) : files_(std::move(files)) {}

    /// The node at this path in a copy of the tree that line_of() can read, or null.
    const Node* node(const std::string& path);

    /// Gives each failure and warning the line of its subject. A subject that has a property and no node gets
    /// the one that sets it for the node at `panel`: that node, its timing, its backlight, or the rail's
    /// regulator. A line that the check had moves to its related ones.
    void locate(Checks& checks, const std::string& panel, const Spec& spec);

private:
    const Tree* tree();

    TreeFiles files_; ///< until the tree is made
    std::optional<Tree> tree_;
};

/// The property's line or, if the node lacks it, the node's. Nothing for what came from a blob, or for a node
/// that is not from SourceLines.
std::optional<Location> line_of(const Node& node, std::string_view property = {});

} // namespace panelkit
