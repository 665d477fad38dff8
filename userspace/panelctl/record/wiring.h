// SPDX-License-Identifier: MIT
#pragma once

#include "devicetree/tree.h"
#include "import/ftrace.h"
#include "spec/spec.h"

namespace panelkit
{

/// Finds, from the running device tree, sysfs and debugfs, which regulators, lines, PWM and bus reach the
/// module.
TracedBoard find_wiring(const Tree& tree, const Node& panel, const Spec& spec);

/// The backlight devices that dim this panel: its backlight's, or the panel's own.
Strings find_backlights(const Tree& tree, const Node& panel);

} // namespace panelkit
