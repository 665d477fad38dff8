// SPDX-License-Identifier: MIT
#pragma once

#include "model/module.h"

namespace panelkit
{

/// The reason of a skip.
std::string not_seen(const event::Recording& recording, const std::string& signal);

/// The model takes what a recording does not see to be as the module needs it. So a check that rests on such
/// a signal cannot have failed by it, and becomes a skip here unless something that was seen broke it.
void limit_to_recording(Checks& checks, const Spec& spec, const Module& module);

} // namespace panelkit
