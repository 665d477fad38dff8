// SPDX-License-Identifier: MIT
#pragma once

// Private to this folder: the two kernel interfaces behind Output.

#include "kms/connector.h"
#include "kms/framebuffer.h"
#include "kms/resources.h"

#include <memory>
#include <span>

namespace panelkit
{

/// Each method returns 0, or non-zero with errno set.
class Modesetter
{
public:
    virtual ~Modesetter() = default;

    virtual int set(const Videomode& mode, const Framebuffer& framebuffer) = 0;
    /// Queues the flip; a page-flip event follows.
    virtual int flip(const Framebuffer& framebuffer, std::span<const Rect> damage) = 0;
    virtual int update(const Framebuffer& framebuffer, std::span<const Rect> damage) = 0;
    virtual int set_active(bool active) = 0;
    /// Goes back to the state at construction.
    virtual int restore() = 0;
};

std::unique_ptr<Modesetter> make_atomic_modesetter(const Device& device, const Connector& connector,
                                                   const Crtc& crtc);
std::unique_ptr<Modesetter> make_legacy_modesetter(const Device& device, const Connector& connector,
                                                   const Crtc& crtc);

} // namespace panelkit
