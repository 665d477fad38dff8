// SPDX-License-Identifier: MIT
#include "pattern/image.h"

#include "util/error.h"
#include "util/text.h"

namespace panelkit
{
namespace
{

struct FormatInfo {
    std::string_view name, fourcc;
    int bytes;
};
constexpr FormatInfo formats[] = {{"XRGB8888", "XR24", 4}, {"RGB888", "RG24", 3}, {"RGB565", "RG16", 2}};

} // namespace

std::string_view to_string(PixelFormat format)
{
    return formats[static_cast<int>(format)].name;
}

std::string_view fourcc_name(PixelFormat format)
{
    return formats[static_cast<int>(format)].fourcc;
}

PixelFormat parse_pixel_format(std::string_view name)
{
    Strings names;
    for (const FormatInfo& format : formats) {
        if (to_lower(name) == to_lower(format.name) || to_lower(name) == to_lower(format.fourcc))
            return static_cast<PixelFormat>(names.size());
        names.emplace_back(format.name);
    }
    throw Error("unknown pixel format '{}'{}", name, did_you_mean(name, names));
}

int bytes_per_pixel(PixelFormat format)
{
    return formats[static_cast<int>(format)].bytes;
}

Image::Image(int image_width, int image_height, Rgb fill) : width(image_width), height(image_height)
{
    if (width < 1 || height < 1 || width > max_side || height > max_side)
        throw Error("cannot make an image of {}x{}: each side must be 1 to {}", width, height, max_side);
    pixels.assign(static_cast<size_t>(width) * height, fill);
}

Image to_image(const Surface& surface)
{
    Image image(surface.width, surface.height);
    const int bytes = bytes_per_pixel(surface.format);
    for (int y = 0; y < surface.height; y++) {
        const uint8_t* in = surface.data + y * surface.stride;
        for (int x = 0; x < surface.width; x++, in += bytes) {
            const unsigned word = in[0] | in[1] << 8;
            image.at(x, y) = surface.format == PixelFormat::RGB565
                                 ? Rgb{widen(word >> 11, 5), widen(word >> 5 & 63, 6), widen(word & 31, 5)}
                                 : Rgb{in[2], in[1], in[0]};
        }
    }
    return image;
}

} // namespace panelkit
