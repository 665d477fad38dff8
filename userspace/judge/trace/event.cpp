// SPDX-License-Identifier: MIT
#include "trace/event.h"

namespace panelkit
{
namespace
{

using namespace event;

constexpr int max_side = 4096;
constexpr std::string_view rest_states[] = {"blanked", "suspended", "unbound", "shut down"};

template <typename Kind>
Kind read(const Record& record);

bool optional_flag(const Record& record, std::string_view key)
{
    return record.has(key) && record.flag(key);
}

template <typename Kind>
IfNeeded<int64_t> number_if_needed(const Record& record, std::string_view key,
                                   int64_t max = Record::max_number)
{
    return {record.has(key) ? std::optional(record.number(key, 0, max)) : std::nullopt, Kind::kind, key};
}

template <typename Kind>
IfNeeded<std::string> text_if_needed(const Record& record, std::string_view key)
{
    return {record.has(key) ? std::optional(record.text(key)) : std::nullopt, Kind::kind, key};
}

int read_side(const Record& record, std::string_view key, int max = max_side)
{
    return static_cast<int>(record.number(key, 1, max));
}

int read_degrees(const Record& record, std::string_view key, std::string_view what)
{
    const auto degrees = static_cast<int>(record.number(key, 0, 270));
    if (degrees % 90 != 0)
        throw Error("the {} must be 0, 90, 180 or 270 degrees", what);
    return degrees;
}

Axis read_axis(const Record& record, std::string_view key)
{
    const std::vector<int> values = record.numbers(key, 4);
    if (values[0] == 0 || values[0] > max_side)
        throw Error("{}: the active size must be 1 to {}", key, max_side);
    return {values[0], values[1], values[2], values[3]};
}

Videomode read_timing(const Record& record)
{
    return Videomode::from_axes(Frequency::from_hz(static_cast<double>(record.number("clock", 1))),
                                read_axis(record, "h"), read_axis(record, "v"));
}

template <>
Rail read(const Record& record)
{
    return {record.text("name"), record.flag("on"), optional_flag(record, "always"),
            optional_flag(record, "backlight"),
            record.has("uv")
                ? std::optional(Voltage::from_microvolts(static_cast<double>(record.number("uv"))))
                : std::nullopt};
}

template <>
event::Pin read(const Record& record)
{
    return {record.text("name"),
            record.text("level") == "z" ? std::nullopt : std::optional(record.flag("level")),
            optional_flag(record, "tied")};
}

template <>
Pwm read(const Record& record)
{
    const int64_t period = record.number("period");
    return {GuestTime(period), GuestTime(record.number("high", 0, period))};
}

template <>
Video read(const Record& record)
{
    if (!record.flag("on"))
        return {};
    const std::string& output = record.text("output");
    const Strings outputs = {"lvds", "dpi", "dsi-video", "dsi-command"};
    if (!contains(outputs, output))
        throw Error("unknown output '{}'{}", printable(output), did_you_mean(output, outputs));
    return {VideoLink{parse_interface_kind(output.substr(0, output.find('-'))), output == "dsi-command",
                      record.text("format"), read_timing(record), !record.has("de") || record.flag("de")}};
}

template <>
Frame read(const Record& record)
{
    const int width = read_side(record, "width"), height = read_side(record, "height");
    if (record.payload.empty() && !record.has("bpp"))
        return {Image(width, height)};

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
    return {to_image({data, width, height, pitch, format}), true};
}

template <>
Dsi read(const Record& record)
{
    if (!record.flag("on"))
        return {};
    return {true, static_cast<int>(record.number("lanes", 1, 8)),
            static_cast<double>(record.number("rate", 1))};
}

template <>
Dphy read(const Record& record)
{
    Dphy dphy;
    for (const auto& [key, value] : record.fields)
        dphy.timings[key] = Seconds(static_cast<double>(record.number(key)) / 1e12);
    return dphy;
}

template <>
Packet read(const Record& record)
{
    return {static_cast<int>(record.number("type", 0, 255)), record.flag("lost"), record.payload};
}

template <>
Spi read(const Record& record)
{
    Spi spi{Frequency::from_hz(static_cast<double>(record.number("hz", 1))),
            static_cast<int>(record.number("bits", 1, 16)),
            record.flag("selected"),
            number_if_needed<Spi>(record, "mode", 3),
            number_if_needed<Spi>(record, "read"),
            record.payload};
    if (spi.words.size() % spi.word_size() != 0)
        throw Error("the payload is no whole number of {}-bit words", spi.bits);
    return spi;
}

template <>
Parallel read(const Record& record)
{
    if (record.payload.size() % 4 != 0)
        throw Error("the payload is no whole number of 32-bit words");
    const auto* bytes = reinterpret_cast<const uint8_t*>(record.payload.data());
    std::vector<uint32_t> words(record.payload.size() / 4);
    for (uint32_t& word : words) {
        word = bytes[0] | bytes[1] << 8 | bytes[2] << 16;
        bytes += 4;
    }
    const auto time = [&](std::string_view key) { return number_if_needed<Parallel>(record, key); };
    return {static_cast<int>(record.number("lines", 1, 24)),
            number_if_needed<Parallel>(record, "dc", 1),
            time("cycle"),
            time("high"),
            time("low"),
            time("setup"),
            time("hold"),
            std::move(words)};
}

template <>
Board read(const Record& record)
{
    return {text_if_needed<Board>(record, "name"), text_if_needed<Board>(record, "kernel"),
            text_if_needed<Board>(record, "panel"),
            record.has("own-modules") ? split(record.text("own-modules"), ',') : Strings{}};
}

template <>
Wiring read(const Record& record)
{
    return {record.text("receiver"), record.flag("mirrored")};
}

template <>
Mounting read(const Record& record)
{
    return {read_degrees(record, "degrees", "mounting")};
}

template <>
Intent read(const Record& record)
{
    return {record.text("strap"), text_if_needed<Intent>(record, "means")};
}

template <>
Step read(const Record& record)
{
    return {record.text("name")};
}

template <>
StepFailed read(const Record& record)
{
    return {record.text("step"), record.payload};
}

template <>
Bound read(const Record& record)
{
    return {record.text("module")};
}

template <>
Mode read(const Record& record)
{
    return {read_timing(record), record.flag("vblank")};
}

template <>
Vblank read(const Record& record)
{
    return {static_cast<uint64_t>(record.number("sequence")), GuestTime(record.number("time"))};
}

template <>
UpdateEnd read(const Record& record)
{
    return {read_side(record, "width", Image::max_side), read_side(record, "height", Image::max_side)};
}

template <>
Brightness read(const Record& record)
{
    return {record.number("level"), record.number("max")};
}

template <>
Look read(const Record& record)
{
    Look look{.name = record.text("name")};
    // It becomes part of a file name.
    if (look.name.empty() || look.name.size() > 64 ||
        look.name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-") != std::string::npos)
        throw Error("the name of a look is up to 64 lower-case letters, digits and dashes");
    look.orientation = record.has("orientation") ? read_degrees(record, "orientation", "orientation") : 0;
    look.idle = record.has("state") && record.text("state") == "idle";
    if (!record.has("pattern"))
        return look;

    look.pattern = record.text("pattern");
    look.expect = look.pattern == "dark" ? Look::Expect::Dark : Look::Expect::Pattern;
    if (look.expect == Look::Expect::Dark)
        return look;

    look.width = read_side(record, "width");
    look.height = read_side(record, "height");
    for (int i = 1; record.has(fmt::format("patch{}", i)); i++) {
        const std::vector<int> patch = record.numbers(fmt::format("patch{}", i), 5);
        look.patches.push_back({{patch[0], patch[1], patch[2], patch[3]}, Rgb::from_hex(patch[4])});
    }
    return look;
}

template <>
Rest read(const Record& record)
{
    for (const Rest::State state : {Rest::State::Blanked, Rest::State::Suspended, Rest::State::Unbound})
        if (to_string(state) == record.text("state"))
            return {state};
    throw Error("a rest is blanked, suspended or unbound");
}

template <>
Fault read(const Record& record)
{
    return {record.text("operation"), record.text("target")};
}

template <>
KernelReport read(const Record& record)
{
    return {record.payload};
}

template <>
Stdout read(const Record& record)
{
    return {record.payload};
}

template <>
Stderr read(const Record& record)
{
    return {record.payload};
}

template <>
Exit read(const Record& record)
{
    return {number_if_needed<Exit>(record, "status", 255)};
}

template <>
End read(const Record& record)
{
    return {record.number("records")};
}

template <typename Kind>
Kind read(const Record&)
{
    static_assert(std::is_empty_v<Kind>, "a kind with fields needs a reader of its own");
    return {};
}

template <size_t index = 0>
Any read_any(const Record& record)
{
    if constexpr (index == std::variant_size_v<Any>) {
        throw Error("unknown kind of record '{}'", printable(record.kind));
    } else {
        using Kind = std::variant_alternative_t<index, Any>;
        if (record.kind == Kind::kind)
            return read<Kind>(record);
        return read_any<index + 1>(record);
    }
}

} // namespace

std::string_view event::to_string(Rest::State state)
{
    return rest_states[static_cast<int>(state)];
}

TraceEvent parse_event(const Record& record)
{
    return {record.time, read_any(record)};
}

} // namespace panelkit
