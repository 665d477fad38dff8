// SPDX-License-Identifier: MIT
#pragma once

#include "kms/connector.h"
#include "kms/framebuffer.h"
#include "kms/vblank.h"

#include <memory>
#include <span>

namespace panelkit
{

class Modesetter;

/// A connector with a CRTC and a plane to drive it: atomic if the device is, else legacy. The device must be
/// master and outlive it. Every call returns when the kernel has carried it out.
class Output
{
public:
    Output(const Device& device, const Connector& connector);
    /// Calls restore(), ignoring errors, if anything was shown since the last one.
    ~Output();

    const Crtc& crtc() const { return crtc_; }

    /// A modeset.
    void show(const Videomode& mode, const Framebuffer& framebuffer);
    /// A page flip. `damage` is what differs from the picture on screen; empty means all of it.
    /// The result is a real vblank only if has_real_vblank().
    Vblank flip(const Framebuffer& framebuffer, std::span<const Rect> damage = {});
    /// Tells the driver that these parts of the framebuffer on screen were redrawn.
    void update(const Framebuffer& framebuffer, std::span<const Rect> damage = {});
    void blank();
    void unblank();
    /// Puts back what was on the connector at construction, which may be nothing.
    void restore();

private:
    const Device& device_;
    std::string name_;
    Crtc crtc_;
    std::unique_ptr<Modesetter> modesetter_;
    bool changed_ = false;
};

} // namespace panelkit
