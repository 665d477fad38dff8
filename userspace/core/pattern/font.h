// SPDX-License-Identifier: MIT
#pragma once

namespace panelkit
{

inline constexpr int glyph_width = 3;
inline constexpr int glyph_height = 5;

/// A font for labels on patterns. Lower case is drawn as upper case, an unknown character as a space.
int glyph_dots(char c);

constexpr bool has_dot(int dots, int x, int y)
{
    return dots >> ((glyph_height - y) * glyph_width - 1 - x) & 1;
}

} // namespace panelkit
