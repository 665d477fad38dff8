// SPDX-License-Identifier: MIT
#pragma once

#include "util/units.h"

#include <cstdint>
#include <optional>
#include <vector>

namespace panelkit
{

/// One vblank as the kernel reports it.
struct Vblank {
    uint64_t sequence = 0;
    std::chrono::nanoseconds time{};
};

struct RefreshEstimate {
    Frequency rate;
    Frequency uncertainty; ///< plus or minus, at four standard errors
    Seconds jitter{};      ///< the standard deviation of a timestamp
    int frames = 0;        ///< the intervals that it rests on
    int discarded = 0;     ///< intervals that were no whole number of the counted frames
};

/// Fits a straight line to vblank times over frame numbers. Frames that were counted but not sampled cost
/// nothing. Where time and count disagree (a lost interrupt, a late timestamp, a pause in the scan-out), the
/// line is cut, and the pieces share one slope.
class RefreshEstimator
{
public:
    static constexpr int min_frames = 12;

    /// A sample that is not later than the last is ignored.
    void add(const Vblank& vblank);
    size_t samples() const { return samples_.size(); }

    /// Nothing until `min_frames` intervals, and two thirds of all, agree with each other.
    std::optional<RefreshEstimate> estimate() const;

private:
    std::vector<Vblank> samples_;
};

} // namespace panelkit
