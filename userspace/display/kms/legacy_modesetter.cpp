// SPDX-License-Identifier: MIT
#include "kms/libdrm.h"
#include "kms/modesetter.h"
#include "kms/properties.h"

#include <cerrno>

namespace panelkit
{
namespace
{

class LegacyModesetter : public Modesetter
{
public:
    LegacyModesetter(const Device& device, const Connector& connector, Crtc crtc)
        : fd_(device.fd()), connector_id_(connector.id), saved_(std::move(crtc)),
          dpms_(Properties(device, connector.id).get("DPMS"))
    {
        for (const Connector& other : read_connectors(device))
            if (other.crtc_id == saved_.id)
                saved_connectors_.push_back(other.id);
    }

    int set(const Videomode& mode, const Framebuffer& framebuffer) override
    {
        drmModeModeInfo info = to_drm(mode);
        return drmModeSetCrtc(fd_, saved_.id, framebuffer.id(), 0, 0, &connector_id_, 1, &info);
    }

    int flip(const Framebuffer& framebuffer, std::span<const Rect>) override
    {
        return drmModePageFlip(fd_, saved_.id, framebuffer.id(), DRM_MODE_PAGE_FLIP_EVENT, nullptr);
    }

    int update(const Framebuffer& framebuffer, std::span<const Rect> damage) override
    {
        std::vector<drmModeClip> clips;
        for (const Rect& rect : damage)
            clips.push_back({static_cast<uint16_t>(rect.x), static_cast<uint16_t>(rect.y),
                             static_cast<uint16_t>(rect.right()), static_cast<uint16_t>(rect.bottom())});
        // A driver that scans out all the time has no such call, and needs none.
        return drmModeDirtyFB(fd_, framebuffer.id(), clips.data(), clips.size()) && errno != ENOSYS;
    }

    int set_active(bool active) override
    {
        return drmModeConnectorSetProperty(fd_, connector_id_, dpms_.id,
                                           active ? DRM_MODE_DPMS_ON : DRM_MODE_DPMS_OFF);
    }

    int restore() override
    {
        if (!saved_.mode || !saved_.framebuffer_id || saved_connectors_.empty())
            return drmModeSetCrtc(fd_, saved_.id, 0, 0, 0, nullptr, 0, nullptr);
        drmModeModeInfo info = to_drm(*saved_.mode);
        if (const int error =
                drmModeSetCrtc(fd_, saved_.id, saved_.framebuffer_id, saved_.x, saved_.y,
                               saved_connectors_.data(), static_cast<int>(saved_connectors_.size()), &info))
            return error;
        return dpms_.value == DRM_MODE_DPMS_ON ? 0 : set_active(false);
    }

private:
    int fd_;
    uint32_t connector_id_;
    Crtc saved_;
    Property dpms_;
    std::vector<uint32_t> saved_connectors_;
};

} // namespace

std::unique_ptr<Modesetter> make_legacy_modesetter(const Device& device, const Connector& connector,
                                                   const Crtc& crtc)
{
    return std::make_unique<LegacyModesetter>(device, connector, crtc);
}

} // namespace panelkit
