// SPDX-License-Identifier: MIT
#include "kms/framebuffer.h"

#include "kms/libdrm.h"
#include "kms/resources.h"

#include <drm_fourcc.h>
#include <sys/mman.h>

#include <cerrno>

namespace panelkit
{
namespace
{

[[noreturn]] void explain_refusal(const Device& device, const Surface& surface)
{
    const int error = errno;
    Strings offered;
    for (const Plane& plane : read_planes(device))
        for (const PixelFormat format : {PixelFormat::XRGB8888, PixelFormat::RGB888, PixelFormat::RGB565})
            if (contains(plane.formats, fourcc_name(format)) && !contains(offered, to_string(format)))
                offered.emplace_back(to_string(format));
    if (!offered.empty() && !contains(offered, to_string(surface.format)))
        throw Error("{} does not take {}; it takes {}", device.driver(), to_string(surface.format),
                    join(offered));
    errno = error;
    throw_errno(fmt::format("{} refuses a {}x{} {} framebuffer", device.driver(), surface.width,
                            surface.height, to_string(surface.format)));
}

} // namespace

Framebuffer::Framebuffer(const Device& device, int width, int height, PixelFormat format)
    : fd_(device.fd()), surface_{nullptr, width, height, 0, format}
{
    try {
        uint32_t pitch = 0;
        uint64_t size = 0, offset = 0;
        if (drmModeCreateDumbBuffer(fd_, width, height, 8 * bytes_per_pixel(format), 0, &handle_, &pitch,
                                    &size))
            explain_refusal(device, surface_);
        surface_.stride = pitch;
        size_ = size;

        constexpr uint32_t fourccs[] = {DRM_FORMAT_XRGB8888, DRM_FORMAT_RGB888, DRM_FORMAT_RGB565};
        const uint32_t handles[4] = {handle_}, pitches[4] = {pitch}, offsets[4] = {};
        if (drmModeAddFB2(fd_, width, height, fourccs[static_cast<int>(format)], handles, pitches, offsets,
                          &id_, 0))
            explain_refusal(device, surface_);

        if (drmModeMapDumbBuffer(fd_, handle_, &offset))
            throw_errno("cannot map the framebuffer");
        static_assert(sizeof(off_t) == sizeof(offset), "compile with -D_FILE_OFFSET_BITS=64");
        void* data =
            ::mmap(nullptr, size_, PROT_READ | PROT_WRITE, MAP_SHARED, fd_, static_cast<off_t>(offset));
        if (data == MAP_FAILED)
            throw_errno("cannot map the framebuffer");
        surface_.data = static_cast<uint8_t*>(data);
    } catch (...) {
        release();
        throw;
    }
}

void Framebuffer::release()
{
    if (surface_.data)
        ::munmap(surface_.data, size_);
    if (id_)
        drmModeRmFB(fd_, id_);
    if (handle_)
        drmModeDestroyDumbBuffer(fd_, handle_);
}

} // namespace panelkit
