// SPDX-License-Identifier: MIT
#include "pattern/png.h"

#include "util/error.h"
#include "util/file.h"

#include <png.h>

namespace panelkit
{
namespace
{

static_assert(sizeof(Rgb) == 3);

struct PngImage : png_image {
    PngImage() : png_image{} { version = PNG_IMAGE_VERSION; }
    PngImage(const PngImage&) = delete;
    ~PngImage() { png_image_free(this); }
};

} // namespace

std::string encode_png(const Image& image)
{
    PngImage png;
    png.width = image.width;
    png.height = image.height;
    png.format = PNG_FORMAT_RGB;
    png.flags = PNG_IMAGE_FLAG_FAST;
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(png);
    std::string bytes(size, '\0');
    if (!png_image_write_to_memory(&png, bytes.data(), &size, 0, image.pixels.data(), 0, nullptr))
        throw Error("cannot encode a PNG: {}", &png.message[0]);
    bytes.resize(size);
    return bytes;
}

Image decode_png(std::string_view bytes, std::string_view name)
{
    PngImage png;
    if (!png_image_begin_read_from_memory(&png, bytes.data(), bytes.size()))
        throw Error("{}: not a PNG: {}", name, &png.message[0]);
    png.format = PNG_FORMAT_RGB;
    Image image(static_cast<int>(png.width), static_cast<int>(png.height));
    if (!png_image_finish_read(&png, nullptr, image.pixels.data(), 0, nullptr))
        throw Error("{}: broken PNG: {}", name, &png.message[0]);
    return image;
}

void write_png(const std::string& path, const Image& image)
{
    write_file(path, encode_png(image));
}

Image read_png(const std::string& path)
{
    return decode_png(read_file(path, 64 * MiB, "PNG file"), path);
}

} // namespace panelkit
