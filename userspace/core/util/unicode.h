// SPDX-License-Identifier: MIT
#pragma once

#include <string>

namespace panelkit
{

/// Text as editors save it (UTF-8, UTF-16 or UTF-32; with or without a byte-order mark; any line ending)
/// as UTF-8 with "\n". A legacy code page cannot be told from another, so it is an error at `name`:line.
std::string decode_text(std::string_view bytes, std::string_view name);

/// The length of the well-formed UTF-8 character that `text` starts with, or 0.
size_t utf8_length(std::string_view text);

} // namespace panelkit
