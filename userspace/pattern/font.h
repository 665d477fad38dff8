// SPDX-License-Identifier: MIT
#pragma once

namespace panelkit
{

inline constexpr int glyph_width = 3;
inline constexpr int glyph_height = 5;

/// A font for labels on patterns. Lower case is drawn as upper case, an unknown character as a space.
bool glyph_has_dot(char c, int x, int y);

} // namespace panelkit
