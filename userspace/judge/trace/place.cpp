// SPDX-License-Identifier: MIT
#include "trace/place.h"

#include "util/error.h"
#include "util/text.h"

#include <cctype>
#include <climits>

namespace panelkit
{
namespace
{

constexpr size_t max_locations = 16;
constexpr size_t max_location_size = 4 * KiB;

std::string encode(const Location& location)
{
    std::string text;
    for (const unsigned char c : to_string(location))
        text += c <= ' ' || c >= 0x7f || c == '%' || c == ',' ? fmt::format("%{:02X}", c)
                                                              : std::string(1, static_cast<char>(c));
    return text;
}

Location decode(std::string_view text)
{
    const size_t colon = text.rfind(':');
    const auto line = colon == std::string_view::npos ? std::nullopt : parse_integer(text.substr(colon + 1));
    if (colon == 0 || !line || *line < 1 || *line > INT_MAX || text.size() > max_location_size)
        throw Error("{}: '{}' is not FILE:LINE, of at most {} bytes", place_field,
                    printable(text.substr(0, 80)), max_location_size);

    Location location{.line = static_cast<int>(*line)};
    const auto is_digit = [&](size_t at) { return std::isxdigit(static_cast<unsigned char>(text[at])) != 0; };
    for (size_t i = 0; i < colon; i++) {
        // The colon is no digit, so this looks no further.
        if (text[i] == '%' && is_digit(i + 1) && is_digit(i + 2)) {
            location.file += static_cast<char>(parse_integer(text.substr(i + 1, 2), 16).value_or(0));
            i += 2;
        } else {
            location.file += text[i];
        }
    }
    return location;
}

} // namespace

std::string to_field(const Place& place)
{
    std::string field = encode(place.location.value());
    for (const Location& caller : place.callers)
        field += ',' + encode(caller);
    return field;
}

Place read_place(const Record& record)
{
    if (!record.has(place_field))
        return {};
    const Strings parts = split(record.text(place_field), ',');
    if (parts.empty() || parts.size() > max_locations)
        throw Error("{}: a record has 1 to {} lines of source", place_field, max_locations);
    Place place{decode(parts.front())};
    for (size_t i = 1; i < parts.size(); i++)
        place.callers.push_back(decode(parts[i]));
    return place;
}

} // namespace panelkit
