// SPDX-License-Identifier: MIT
#pragma once

#include "kms/output.h"

#include <array>

namespace panelkit
{

/// The board's display, open and double-buffered. It records what it draws, for the host to compare.
class Screen
{
public:
    /// Waits for the DRM device to appear.
    explicit Screen(bool round);

    /// Whether this device is its own DRM device, with no display controller in front of it.
    bool belongs_to(const std::string& sysfs_device) const;
    bool has_vblank() const { return has_real_vblank(display_.device, output_.crtc()); }

    /// A modeset, to a picture that shows faults of both geometry and colour.
    void show();
    void flip_to(const std::string& pattern);
    /// Flips to the picture that was on screen before this one.
    void flip_back();
    /// Redraws one rectangle, placed from a point a quarter into the picture.
    void patch(const Rect& place, uint32_t colour);
    void blank() { output_.blank(); }
    void unblank() { output_.unblank(); }

    void measure_refresh();
    /// Has the host compare the glass with what was drawn. `more` is further fields of the record.
    void look(std::string_view name, std::string_view more = "");

private:
    struct Page {
        std::optional<Framebuffer> buffer;
        std::string content; ///< as fields of a "look" record
        int patches = 0;
    };

    void paint(Page& page, const std::string& pattern);
    Rect paint_patch(Page& page, Rect rect, uint32_t colour);

    bool round_;
    Display display_;
    Videomode mode_;
    int orientation_;
    std::array<Page, 2> pages_;
    size_t front_ = 0;
    Output output_;
};

void look_dark(std::string_view name);

} // namespace panelkit
