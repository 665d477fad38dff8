// SPDX-License-Identifier: MIT
#include "kms/resources.h"

#include "kms/libdrm.h"

#include <cmath>
#include <cstring>

namespace panelkit
{

Videomode from_drm(const drmModeModeInfo& info)
{
    return {Frequency::from_khz(info.clock),
            info.hdisplay,
            info.hsync_start,
            info.hsync_end,
            info.htotal,
            info.vdisplay,
            info.vsync_start,
            info.vsync_end,
            info.vtotal,
            info.flags,
            info.hskew,
            info.vscan,
            std::string(info.name, strnlen(info.name, sizeof(info.name))),
            (info.type & DRM_MODE_TYPE_PREFERRED) != 0};
}

drmModeModeInfo to_drm(const Videomode& mode)
{
    drmModeModeInfo info = {};
    info.clock = std::lround(mode.clock.khz());
    info.hdisplay = mode.hdisplay;
    info.hsync_start = mode.hsync_start;
    info.hsync_end = mode.hsync_end;
    info.htotal = mode.htotal;
    info.hskew = mode.hskew;
    info.vdisplay = mode.vdisplay;
    info.vsync_start = mode.vsync_start;
    info.vsync_end = mode.vsync_end;
    info.vtotal = mode.vtotal;
    info.vscan = mode.vscan;
    info.vrefresh = std::lround(mode.refresh().hz());
    info.flags = mode.flags;
    info.type = mode.preferred ? DRM_MODE_TYPE_DRIVER | DRM_MODE_TYPE_PREFERRED : DRM_MODE_TYPE_USERDEF;
    (mode.name.empty() ? fmt::format("{}x{}", mode.hdisplay, mode.vdisplay) : mode.name)
        .copy(info.name, sizeof(info.name) - 1);
    return info;
}

std::vector<Crtc> read_crtcs(const Device& device)
{
    const auto resources = own(drmModeGetResources(device.fd()), drmModeFreeResources, device.path());
    std::vector<Crtc> crtcs;
    for (const uint32_t id : std::span(resources->crtcs, resources->count_crtcs)) {
        const auto info = own(drmModeGetCrtc(device.fd(), id), drmModeFreeCrtc, "a CRTC");
        crtcs.push_back({id, static_cast<int>(crtcs.size()),
                         info->mode_valid ? std::optional(from_drm(info->mode)) : std::nullopt,
                         info->buffer_id, static_cast<int>(info->x), static_cast<int>(info->y)});
    }
    return crtcs;
}

Crtc read_crtc(const Device& device, uint32_t id)
{
    for (const Crtc& crtc : read_crtcs(device))
        if (crtc.id == id)
            return crtc;
    throw Error("{} has no CRTC {}", device.path(), id);
}

std::vector<Plane> read_planes(const Device& device)
{
    const auto resources =
        own(drmModeGetPlaneResources(device.fd()), drmModeFreePlaneResources, "the planes");
    std::vector<Plane> planes;
    for (const uint32_t id : std::span(resources->planes, resources->count_planes)) {
        const auto info = own(drmModeGetPlane(device.fd(), id), drmModeFreePlane, "a plane");
        Plane plane{id, info->possible_crtcs, info->crtc_id, info->fb_id};
        for (const uint32_t format : std::span(info->formats, info->count_formats)) {
            std::string code;
            for (int shift = 0; shift < 32; shift += 8)
                code += static_cast<char>(format >> shift & 0x7f);
            plane.formats.emplace_back(trim(code));
        }
        planes.push_back(std::move(plane));
    }
    return planes;
}

} // namespace panelkit
