// SPDX-License-Identifier: MIT
#pragma once

#include "timing/mode_checks.h"
#include "timing/refresh.h"

namespace panelkit
{

/// What the vblanks say about `mode`, which is what the driver reports:
///   timing.measured-refresh   the rate, against the spec's if it has one
///   timing.effective-clock    the rate times the mode's totals, against the spec's clock
///   timing.mode-match         the rate against the mode's own
/// A check whose uncertainty reaches across a limit is inconclusive; more samples may settle it.
/// Without a `spec`, only the mode is there to compare with.
Checks check_measured_refresh(const Spec* spec, const Videomode& mode, const RefreshEstimator& vblanks,
                              const ModeContext& context = {});

/// True when more samples would not change the verdict.
bool is_settled(const Checks& checks);

} // namespace panelkit
