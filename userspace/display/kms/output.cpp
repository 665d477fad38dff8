// SPDX-License-Identifier: MIT
#include "kms/output.h"

#include "kms/libdrm.h"
#include "kms/modesetter.h"

#include <poll.h>

#include <algorithm>
#include <cerrno>
#include <cstring>

namespace panelkit
{
namespace
{

/// A full frame on a slow bit-banged bus takes seconds.
constexpr int flip_timeout_ms = 30'000;

Crtc choose_crtc(const Device& device, const Connector& connector)
{
    if (connector.crtc_id)
        return read_crtc(device, connector.crtc_id);
    for (const Crtc& crtc : read_crtcs(device))
        if (connector.possible_crtcs >> crtc.index & 1 && !crtc.mode)
            return crtc;
    throw Error("every CRTC that can drive {} is in use by another connector", connector.name);
}

Vblank wait_for_flip(const Device& device)
{
    for (;;) {
        pollfd readable{device.fd(), POLLIN, 0};
        const int ready = ::poll(&readable, 1, flip_timeout_ms);
        if (ready == 0)
            throw Error("{} did not complete a page flip in {} s", device.driver(), flip_timeout_ms / 1000);
        drm_event_vblank event = {};
        if (ready > 0 && ::read(device.fd(), &event, sizeof(event)) > 0) {
            if (event.base.type == DRM_EVENT_FLIP_COMPLETE)
                return {event.sequence,
                        std::chrono::seconds(event.tv_sec) + std::chrono::microseconds(event.tv_usec)};
        } else if (errno != EINTR) {
            throw_errno("cannot wait for a page flip on", device.path());
        }
    }
}

} // namespace

Output::Output(const Device& device, const Connector& connector)
    : device_(device), name_(connector.name), crtc_(choose_crtc(device, connector)),
      modesetter_(
          (device.atomic() ? make_atomic_modesetter : make_legacy_modesetter)(device, connector, crtc_))
{
}

Output::~Output()
{
    try {
        if (changed_)
            restore();
    } catch (const std::exception&) {
        // Removing our framebuffer turns the plane off, which is the best that is left.
    }
}

void Output::show(const Videomode& mode, const Framebuffer& framebuffer)
{
    if (modesetter_->set(mode, framebuffer)) {
        const char* reason = std::strerror(errno);
        throw Error("{} refuses {} ({}) in {} on {}: {}. With 0x14 in /sys/module/drm/parameters/debug, "
                    "dmesg says why",
                    device_.driver(), to_string(mode), to_modeline(mode),
                    to_string(framebuffer.surface().format), name_, reason);
    }
    changed_ = true;
}

Vblank Output::flip(const Framebuffer& framebuffer, std::span<const Rect> damage)
{
    if (modesetter_->flip(framebuffer, damage))
        throw_errno("cannot flip pages on", name_);
    return wait_for_flip(device_);
}

void Output::update(const Framebuffer& framebuffer, std::span<const Rect> damage)
{
    if (modesetter_->update(framebuffer, damage))
        throw_errno("cannot update", name_);
}

void Output::blank()
{
    if (modesetter_->set_active(false))
        throw_errno("cannot blank", name_);
    changed_ = true;
}

void Output::unblank()
{
    if (modesetter_->set_active(true))
        throw_errno("cannot unblank", name_);
}

void Output::restore()
{
    changed_ = false;
    if (modesetter_->restore())
        throw_errno("cannot restore the earlier picture on", name_);
}

} // namespace panelkit
