// SPDX-License-Identifier: MIT
#pragma once

#include "kms/device.h"
#include "timing/videomode.h"

namespace panelkit
{

struct Crtc {
    uint32_t id = 0;
    int index = 0;
    std::optional<Videomode> mode; ///< also while it is blanked
    uint32_t framebuffer_id = 0;
    int x = 0, y = 0;
};

struct Plane {
    uint32_t id = 0;
    uint32_t possible_crtcs = 0; ///< a bit for each CRTC index
    uint32_t crtc_id = 0, framebuffer_id = 0;
    Strings formats; ///< four-character codes: "XR24"
};

std::vector<Crtc> read_crtcs(const Device& device);
Crtc read_crtc(const Device& device, uint32_t id);
std::vector<Plane> read_planes(const Device& device);

} // namespace panelkit
