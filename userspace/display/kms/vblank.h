// SPDX-License-Identifier: MIT
#pragma once

#include "kms/resources.h"
#include "timing/refresh.h"

namespace panelkit
{

/// False where the kernel only fakes a completion event for each update: SPI panels, virtio-gpu.
bool has_real_vblank(const Device& device, const Crtc& crtc);

/// Sleeps until the next vblank, and returns the kernel's count and timestamp of it (CLOCK_MONOTONIC).
/// Needs no DRM master. Nothing if the CRTC is off, or if none came within the kernel's three seconds.
std::optional<Vblank> wait_for_vblank(const Device& device, const Crtc& crtc);

} // namespace panelkit
