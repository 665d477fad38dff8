// SPDX-License-Identifier: MIT
#pragma once

#include "check/check.h"
#include "spec/table.h"

namespace panelkit
{

/// [[backlight.band]]: what a pulse must meet over a range of PWM frequencies.
struct PwmBand {
    std::optional<Frequency> top; ///< none for the last band
    bool includes_top = true;
    std::optional<Limit> duty;
    std::optional<Limit> on_time;
};

/// [backlight]: the module's PWM input.
struct BacklightSpec {
    Limit pwm_frequency;
    std::vector<PwmBand> bands; ///< by rising frequency

    /// Null where the spec says nothing.
    const PwmBand* band_at(Frequency frequency) const;
};

BacklightSpec parse_backlight(const Table& table);

/// The checks "backlight.frequency", then "backlight.duty" or "backlight.on-time" or both, as the band has
/// them. An `on_time` of zero is off, and gives only the first.
Checks check_pwm(const BacklightSpec& spec, std::chrono::nanoseconds period,
                 std::chrono::nanoseconds on_time);

} // namespace panelkit
