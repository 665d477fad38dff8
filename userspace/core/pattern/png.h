// SPDX-License-Identifier: MIT
#pragma once

#include "pattern/image.h"

namespace panelkit
{

std::string encode_png(const Image& image);
/// Any PNG, as 8-bit RGB; `name` is for messages.
Image decode_png(std::string_view bytes, std::string_view name);

void write_png(const std::string& path, const Image& image);
Image read_png(const std::string& path);

} // namespace panelkit
