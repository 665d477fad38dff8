// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace panelkit
{

using Strings = std::vector<std::string>;

std::string_view trim(std::string_view text);
std::string to_lower(std::string_view text);
/// Keeps empty fields.
Strings split(std::string_view text, char separator);
/// Splits at runs of white space.
Strings split_words(std::string_view text);
std::string join(const Strings& parts, std::string_view separator = ", ");
bool contains(const Strings& list, std::string_view item);
std::string replace_all(std::string_view text, std::string_view from, std::string_view to);

/// The whole of `text` as an integer, or nothing.
std::optional<int64_t> parse_integer(std::string_view text, int base = 10);
/// Up to `digits` significant digits, with no exponent and no trailing zeros.
std::string format_number(double value, int digits = 6);

/// The candidate that `name` is most likely a misspelling of, if any is near.
std::optional<std::string> closest_name(std::string_view name, const Strings& candidates);
/// The end of an error message: "; did you mean 'x'?", else "; choose from a, b, c", else nothing.
std::string did_you_mean(std::string_view name, const Strings& candidates);

/// One line of valid UTF-8: control characters and stray bytes become \xNN.
std::string printable(std::string_view text);
/// For text and attribute values of XML and HTML. Keeps newlines and tabs.
std::string escape_markup(std::string_view text);

/// Rows as aligned columns, each line starting with `indent`.
std::string format_columns(const std::vector<Strings>& rows, std::string_view indent = "");

} // namespace panelkit
