// SPDX-License-Identifier: MIT
#pragma once

#include "kms/device.h"
#include "pattern/image.h"

namespace panelkit
{

/// A mapped dumb buffer. Destroying one that is on screen turns the plane off, so declare it before the
/// Output.
class Framebuffer
{
public:
    Framebuffer(const Device& device, int width, int height, PixelFormat format = PixelFormat::XRGB8888);
    Framebuffer(const Framebuffer&) = delete;
    Framebuffer& operator=(const Framebuffer&) = delete;
    ~Framebuffer() { release(); }

    uint32_t id() const { return id_; }
    /// For writing only: the memory may be uncached.
    const Surface& surface() const { return surface_; }

private:
    void release();

    int fd_;
    uint32_t handle_ = 0, id_ = 0;
    size_t size_ = 0;
    Surface surface_;
};

} // namespace panelkit
