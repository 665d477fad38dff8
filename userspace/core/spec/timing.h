// SPDX-License-Identifier: MIT
#pragma once

#include "spec/panel.h"

namespace panelkit
{

/// The rows of one direction, in pixels or lines. A datasheet gives only some of them.
struct AxisLimits {
    std::optional<Limit> total;
    std::optional<Limit> blanking;
    std::optional<Limit> front_porch;
    std::optional<Limit> sync;
    std::optional<Limit> back_porch;           ///< as DRM counts it
    std::optional<Limit> back_porch_with_sync; ///< from the start of the pulse
};

struct TimingTable {
    std::optional<Limit> clock;
    AxisLimits horizontal, vertical;
};

/// [timing]. The tables bind only the interfaces that carry video timing (Interface::video).
struct TimingSpec {
    TimingTable table;
    std::optional<TimingTable> hv;   ///< a second table, for a panel that follows the sync pulses
    std::optional<Limit> refresh;    ///< a range, or only a nominal rate
    std::optional<Citation> de_only; ///< set if HSYNC and VSYNC must be held low
};

/// Without a `video` interface the tables would never be checked, so only the refresh may be given.
TimingSpec parse_timing(const Table& table, const PanelInfo& panel, bool video);

} // namespace panelkit
