// SPDX-License-Identifier: MIT
#pragma once

#include "devicetree/tree.h"
#include "timing/mode_checks.h"

namespace panelkit
{

/// The node that holds a panel's timing: panel-timing, else the native-mode of display-timings, else its
/// first entry. Null if the panel has none.
const Node* find_timing_node(const Tree& tree, const Node& panel);

/// The typical values, which are what drivers take. Throws if a property is missing or malformed.
Videomode read_timing(const Node& timing);

/// The check "timing.range", if the node has min/typ/max triplets: each is in order, and a driver that
/// moves one value to an end of its range still meets the spec.
Checks check_timing_ranges(const Spec& spec, const Node& timing, const ModeContext& context);

} // namespace panelkit
