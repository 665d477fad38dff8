// SPDX-License-Identifier: MIT
#pragma once

#include "timing/mode_checks.h"

namespace panelkit
{

/// Inclusive; empty if `min` is above `max`.
struct IntRange {
    int min = 1, max = 65535;

    bool empty() const { return min > max; }
};

/// What the display controller's registers hold, for one direction.
struct AxisRegisters {
    IntRange front_porch, sync, back_porch, total;
};

struct SolveRequest {
    std::vector<Frequency> clocks; ///< every pixel clock that the SoC can make
    Frequency refresh;
    AxisRegisters horizontal, vertical;
    SyncMode sync_mode = SyncMode::De;
};

struct Solution {
    std::optional<Videomode> mode;
    size_t clock_index = 0;
    Checks checks; ///< the mode against the spec or, without a mode, the failure that says why
};

/// The spec's nominal refresh, else that of its typical timing, else 60 Hz.
Frequency default_refresh(const Spec& spec);

/// The legal timing whose refresh is nearest to the wanted one. Refreshes within 0.005 Hz of the best count
/// as equal, and the timing nearest to the datasheet's typical one is taken. An HV table that does not bind
/// is met as well, unless that alone keeps the refresh more than 1 % from the wanted one.
Solution solve(const Spec& spec, const SolveRequest& request);

/// The mode as a device-tree node.
std::string to_panel_timing(const Videomode& mode);

} // namespace panelkit
