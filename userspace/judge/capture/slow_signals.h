// SPDX-License-Identifier: MIT
#pragma once

#include "capture/channels.h"

namespace panelkit
{

// The signals of which an edge can be described only once more has been seen. Each is read in a pass of its
// own, and adds its records in any order.

struct SlowSignals {
    std::vector<Record> records;
    Strings seen; ///< as a recording names it

    /// Throws if there are too many.
    Record& add(GuestTime time, const char* kind);
};

/// A rail is on from when it reaches 90 % of its voltage until it last had that. A pin switches at half.
void read_analog(const Capture& capture, const ChannelMap& channels, SlowSignals& signals);
void read_pwm(const Capture& capture, const ChannelMap& channels, SlowSignals& signals);
void read_video(const Capture& capture, const ChannelMap& channels, const Spec& spec, SlowSignals& signals);

} // namespace panelkit
