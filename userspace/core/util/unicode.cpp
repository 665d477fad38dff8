// SPDX-License-Identifier: MIT
#include "util/unicode.h"

#include "util/error.h"

#include <algorithm>

namespace panelkit
{
namespace
{

using namespace std::string_view_literals;

bool is_surrogate(char32_t c)
{
    return c >= 0xd800 && c <= 0xdfff;
}

void append_utf8(std::string& out, char32_t c)
{
    const int trailing = c < 0x80 ? 0 : c < 0x800 ? 1 : c < 0x10000 ? 2 : 3;
    constexpr unsigned lead[] = {0x00, 0xc0, 0xe0, 0xf0};
    out += static_cast<char>(lead[trailing] | c >> 6 * trailing);
    for (int i = trailing - 1; i >= 0; i--)
        out += static_cast<char>(0x80 | (c >> 6 * i & 0x3f));
}

std::string from_wide(std::string_view bytes, size_t width, bool big_endian, std::string_view name)
{
    const auto broken = [&] { return Error("{}: not text, or broken UTF-{}", name, width * 8); };
    const auto next = [&] {
        if (bytes.size() < width)
            throw broken();
        char32_t unit = 0;
        for (size_t i = 0; i < width; i++)
            unit = unit << 8 | static_cast<unsigned char>(bytes[big_endian ? i : width - 1 - i]);
        bytes.remove_prefix(width);
        return unit;
    };

    std::string out;
    while (!bytes.empty()) {
        char32_t c = next();
        if (width == 2 && c >= 0xd800 && c < 0xdc00) {
            const char32_t low = next();
            if (low < 0xdc00 || low > 0xdfff)
                throw broken();
            c = 0x10000 + ((c - 0xd800) << 10) + (low - 0xdc00);
        }
        if (is_surrogate(c) || c > 0x10ffff)
            throw broken();
        append_utf8(out, c);
    }
    return out;
}

std::string to_utf8(std::string_view bytes, std::string_view name)
{
    if (bytes.starts_with("\xff\xfe\0\0"sv) || bytes.starts_with("\0\0\xfe\xff"sv))
        return from_wide(bytes, 4, bytes[0] == 0, name);
    if (bytes.starts_with("\xff\xfe") || bytes.starts_with("\xfe\xff"))
        return from_wide(bytes, 2, bytes[0] == '\xfe', name);
    // Without a mark, UTF-16 shows by the zero half of its first, ASCII, character.
    if (bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0))
        return from_wide(bytes, 2, bytes[0] == 0, name);
    return std::string(bytes);
}

} // namespace

size_t utf8_length(std::string_view text)
{
    if (text.empty())
        return 0;
    const auto lead = static_cast<unsigned char>(text[0]);
    if (lead < 0x80)
        return 1;
    const size_t length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
    if (lead < 0xc2 || lead > 0xf4 || text.size() < length)
        return 0;
    char32_t c = lead & (0x7f >> length);
    for (size_t i = 1; i < length; i++) {
        if ((text[i] & 0xc0) != 0x80)
            return 0;
        c = c << 6 | (text[i] & 0x3f);
    }
    constexpr char32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    return c >= smallest[length] && c <= 0x10ffff && !is_surrogate(c) ? length : 0;
}

std::string decode_text(std::string_view bytes, std::string_view name)
{
    const std::string utf8 = to_utf8(bytes, name);
    std::string_view rest = utf8;
    while (rest.starts_with("\xef\xbb\xbf"))
        rest.remove_prefix(3);

    std::string out;
    out.reserve(rest.size());
    const auto line = [&] { return std::count(out.begin(), out.end(), '\n') + 1; };
    while (!rest.empty()) {
        size_t length = utf8_length(rest);
        if (rest[0] == 0)
            throw Error("{}:{}: not a text file: it holds a NUL byte", name, line());
        if (length == 0)
            throw Error("{}:{}: byte 0x{:02X} is not UTF-8; save the file as UTF-8", name, line(),
                        rest[0] & 0xff);
        if (rest[0] == '\r') {
            out += '\n';
            length = rest.starts_with("\r\n") ? 2 : 1;
        } else {
            out += rest.substr(0, length);
        }
        rest.remove_prefix(length);
    }
    return out;
}

} // namespace panelkit
