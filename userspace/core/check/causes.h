// SPDX-License-Identifier: MIT
#pragma once

#include "check/check.h"

namespace panelkit
{

/// Whether a broken check is off on the high side; nothing if it has no value.
std::optional<bool> is_high(const Check& check);

/// Sets `cause` where a finding follows from another on the same board, as checks.def declares it.
void link_causes(Checks& checks);

/// A check, and the findings that follow from it.
struct Cause {
    const Check* check;
    std::vector<const Check*> consequences;
};

/// Every check once, in their order, but with each cause in the place of its first consequence. What follows
/// from a waived finding stands by itself.
std::vector<Cause> group_by_cause(const Checks& checks);

/// "as a result, picture.a and picture.b fail, and timing.refresh warns"; empty if nothing follows.
std::string describe_consequences(const Cause& cause);

} // namespace panelkit
