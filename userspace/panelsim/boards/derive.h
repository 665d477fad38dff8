// SPDX-License-Identifier: MIT
#pragma once

#include "board/model.h"
#include "spec/spec.h"

namespace panelkit
{

/// The node of a real board's tree that `wanted` names, as for --node, or else its only panel.
const Node& choose_real_panel(const Tree& tree, const std::string& wanted);

/// The source of a virtual board with this panel, its backlight and their suppliers' constraints. `spec`,
/// which may be empty, names the rails and pins. A backlight that is not a plain one is replaced.
std::string derive_board(const BoardModel& board, const Node& panel, const Spec& spec);

} // namespace panelkit
