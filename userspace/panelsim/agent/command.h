// SPDX-License-Identifier: MIT
#pragma once

#include "scenario/plan.h"

namespace panelkit
{

/// Runs the plan's command. Its output and exit status go into the trace; an interactive one has the console.
void run_command(const Plan& plan);

} // namespace panelkit
