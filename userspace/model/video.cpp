// SPDX-License-Identifier: MIT
#include "model/video.h"

#include "util/error.h"

namespace panelkit
{
namespace
{

constexpr int max_frame_side = 4096;

Axis parse_axis(const Record& record, std::string_view key)
{
    const std::vector<int> values = record.numbers(key, 4);
    if (values[0] == 0 || values[0] > max_frame_side)
        throw Error("{}: the active size must be 1 to {}", key, max_frame_side);
    return {values[0], values[1], values[2], values[3]};
}

} // namespace

Videomode parse_mode(const Record& record)
{
    return Videomode::from_axes(Frequency::from_hz(static_cast<double>(record.number("clock", 1))),
                                parse_axis(record, "h"), parse_axis(record, "v"));
}

VideoLink parse_video(const Record& record)
{
    const std::string& output = record.text("output");
    const Strings outputs = {"lvds", "dpi", "dsi-video", "dsi-command"};
    if (!contains(outputs, output))
        throw Error("unknown output '{}'{}", printable(output), did_you_mean(output, outputs));
    return {parse_interface_kind(output.substr(0, output.find('-'))), output == "dsi-command",
            record.text("format"), parse_mode(record), !record.has("de") || record.flag("de")};
}

Image parse_frame(const Record& record)
{
    const auto width = static_cast<int>(record.number("width", 1, max_frame_side));
    const auto height = static_cast<int>(record.number("height", 1, max_frame_side));
    if (record.payload.empty() && !record.has("bpp"))
        return {width, height};

    const int64_t bpp = record.number("bpp", 16, 32);
    if (bpp % 8 != 0)
        throw Error("bpp must be 16, 24 or 32");
    const PixelFormat format = bpp == 32   ? PixelFormat::XRGB8888
                               : bpp == 24 ? PixelFormat::RGB888
                                           : PixelFormat::RGB565;
    const int64_t row = width * bpp / 8;
    const auto pitch = static_cast<size_t>(record.number("pitch", row, max_payload_size));
    if (record.payload.size() < (height - 1) * pitch + row)
        throw Error("the frame's payload is too short for {}x{}", width, height);

    // to_image() only reads.
    auto* data = reinterpret_cast<uint8_t*>(const_cast<char*>(record.payload.data()));
    return to_image({data, width, height, pitch, format});
}

} // namespace panelkit
