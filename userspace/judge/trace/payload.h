// SPDX-License-Identifier: MIT
#pragma once

#include <string>

namespace panelkit
{

/// Upper case, with `separator` between the bytes.
std::string to_hex(std::string_view bytes, std::string_view separator = "");
std::string from_hex(std::string_view hex);

/// A zlib stream. inflate() refuses one that holds more than max_payload_size.
std::string deflate(std::string_view bytes);
std::string inflate(std::string_view stream);

} // namespace panelkit
