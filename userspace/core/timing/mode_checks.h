// SPDX-License-Identifier: MIT
#pragma once

#include "check/check.h"
#include "spec/spec.h"
#include "timing/videomode.h"

namespace panelkit
{

/// Which table binds a panel that has two. With `De`, a mode outside the HV table warns; with `Hv` it fails.
enum class SyncMode { De, Hv };

struct ModeContext {
    SyncMode sync_mode = SyncMode::De;
    /// How the panel is connected; if not known, by its video interface if it has one.
    std::optional<InterfaceKind> interface;
};

/// How far a refresh may be from a nominal rate without a range, or a measured one from its mode's.
inline constexpr double refresh_tolerance = 0.01;

/// Whether the host's clock and porches reach the panel, so that [timing] applies.
bool carries_video(const Spec& spec, const ModeContext& context);

/// timing.resolution; then, on a video interface and for the rows that the spec has, timing.clock, .htotal,
/// .hblank, .hfront-porch, .hsync-len, .hback-porch, the same with v, timing.hv-<row>, timing.refresh.
Checks check_mode(const Spec& spec, const Videomode& mode, const ModeContext& context = {});

/// timing.mode: what can be said of a timing without a datasheet.
Check check_sanity(const Videomode& mode, const ModeContext& context);

/// The spec's refresh range or, around a nominal rate, the band outside which it warns.
std::optional<Limit> refresh_limit(const TimingSpec& timing);
/// `refresh` against refresh_limit(), which must exist.
Check check_refresh_rate(CheckId id, std::string_view what, Frequency refresh, const TimingSpec& timing);

} // namespace panelkit
