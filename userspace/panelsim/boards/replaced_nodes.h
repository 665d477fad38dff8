// SPDX-License-Identifier: MIT
#pragma once

#include "board/model.h"
#include "check/check.h"
#include "spec/spec.h"

namespace panelkit
{

/// The faults of a real tree in what derive_board() replaces, and which so never boots.
Checks check_replaced_nodes(const BoardModel& board, const Node& panel, const Spec& spec);

} // namespace panelkit
