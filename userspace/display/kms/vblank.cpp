// SPDX-License-Identifier: MIT
#include "kms/vblank.h"

#include "kms/libdrm.h"

#include <cerrno>

namespace panelkit
{
namespace
{

/// Not drmWaitVBlank(), which prints on a time-out. The kernel rewrites a relative request as absolute, so
/// drmIoctl()'s restart after a signal waits for the same vblank.
bool wait(const Device& device, const Crtc& crtc, unsigned count, drmVBlank& vblank)
{
    vblank = {};
    vblank.request.type =
        static_cast<drmVBlankSeqType>(DRM_VBLANK_RELATIVE | crtc.index << DRM_VBLANK_HIGH_CRTC_SHIFT);
    vblank.request.sequence = count;
    return drmIoctl(device.fd(), DRM_IOCTL_WAIT_VBLANK, &vblank) == 0;
}

} // namespace

bool has_real_vblank(const Device& device, const Crtc& crtc)
{
    drmVBlank vblank;
    return wait(device, crtc, 0, vblank) || errno != EOPNOTSUPP;
}

std::optional<Vblank> wait_for_vblank(const Device& device, const Crtc& crtc)
{
    drmVBlank vblank;
    if (wait(device, crtc, 1, vblank))
        return Vblank{vblank.reply.sequence, std::chrono::seconds(vblank.reply.tval_sec) +
                                                 std::chrono::microseconds(vblank.reply.tval_usec)};
    if (errno == EINVAL || errno == EBUSY)
        return std::nullopt;
    throw_errno("cannot wait for a vblank on", device.path());
}

} // namespace panelkit
