// SPDX-License-Identifier: MIT
#pragma once

#include "check/check.h"
#include "touch/calibration.h"
#include "touch/glass.h"

namespace panelkit
{

/// Four targets towards the corners, then one in the centre.
std::vector<Position> place_targets(const Glass& glass);

struct TargetResult {
    Checks checks;                    ///< touch.response, touch.orientation, touch.error
    std::optional<Matrix> correction; ///< what to apply to these touches, if they need it and one fits
};

/// `taps` has an entry for each target; an empty one got no touch. `error` limits the distance in metres.
TargetResult judge_targets(const Glass& glass, const std::vector<Position>& targets,
                           const std::vector<std::optional<Position>>& taps, const Limit& error);

/// For a spec that gives none.
Limit default_touch_error();

} // namespace panelkit
