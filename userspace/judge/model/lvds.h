// SPDX-License-Identifier: MIT
#pragma once

#include "pattern/image.h"

#include <array>

namespace panelkit
{

/// The seven bits that each of the four data lanes carries in one pixel clock, first slot highest.
using LvdsWord = std::array<uint8_t, 4>;

bool is_lvds_mapping(std::string_view name);

/// `mapping` is jeida-18, jeida-24 or vesa-24. A lane that the mapping does not use is low.
LvdsWord lvds_serialise(std::string_view mapping, Rgb pixel);
Rgb lvds_decode(std::string_view mapping, const LvdsWord& word);

/// What a receiver set to `received` makes of a picture sent in `sent`.
void lvds_transmit(Image& image, std::string_view sent, std::string_view received);

} // namespace panelkit
