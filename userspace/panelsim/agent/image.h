// SPDX-License-Identifier: MIT
#pragma once

#include "scenario/plan.h"

namespace panelkit
{

/// Makes the user's image the root, with the plan's files in it. The working folder stays the old root.
void enter_image(const Plan& plan);

} // namespace panelkit
