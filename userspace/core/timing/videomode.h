// SPDX-License-Identifier: MIT
#pragma once

#include "util/units.h"

#include <cstdint>
#include <string>

namespace panelkit
{

/// One direction of a mode, as the device tree counts it: the back porch starts where the pulse ends.
struct Axis {
    int active = 0, front_porch = 0, sync = 0, back_porch = 0;

    int blanking() const { return front_porch + sync + back_porch; }
    int total() const { return active + blanking(); }
    bool operator==(const Axis&) const = default;
};

/// A display timing, with DRM's fields.
struct Videomode {
    /// The values of DRM_MODE_FLAG_*.
    enum Flag : uint32_t {
        PositiveHsync = 1 << 0,
        NegativeHsync = 1 << 1,
        PositiveVsync = 1 << 2,
        NegativeVsync = 1 << 3,
        Interlace = 1 << 4,
        DoubleScan = 1 << 5,
    };

    Frequency clock;
    int hdisplay = 0, hsync_start = 0, hsync_end = 0, htotal = 0;
    int vdisplay = 0, vsync_start = 0, vsync_end = 0, vtotal = 0;
    uint32_t flags = 0;
    int hskew = 0, vscan = 0;
    std::string name;
    bool preferred = false;

    static Videomode from_axes(Frequency clock, const Axis& horizontal, const Axis& vertical);

    int hfp() const { return hsync_start - hdisplay; }
    int hsw() const { return hsync_end - hsync_start; }
    int hbp() const { return htotal - hsync_end; }
    int vfp() const { return vsync_start - vdisplay; }
    int vsw() const { return vsync_end - vsync_start; }
    int vbp() const { return vtotal - vsync_end; }
    Axis horizontal() const { return {hdisplay, hfp(), hsw(), hbp()}; }
    Axis vertical() const { return {vdisplay, vfp(), vsw(), vbp()}; }

    /// Pixel clocks from one vblank to the next.
    double clocks_per_frame() const;
    Frequency refresh() const;

    bool operator==(const Videomode&) const = default;
};

/// "72.4 1280 1352 1372 1440 800 815 825 838", then any flags as xorg writes them.
std::string to_modeline(const Videomode& mode);
/// "1280x800@60.00"
std::string to_string(const Videomode& mode);

} // namespace panelkit
