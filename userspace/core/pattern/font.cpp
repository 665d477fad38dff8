// SPDX-License-Identifier: MIT
#include "pattern/font.h"

#include <string_view>

namespace panelkit
{
namespace
{

constexpr std::string_view characters = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-+/.:%";

// One octal digit a row, from the top.
constexpr unsigned short glyphs[] = {
    075557, 026227, 071747, 071317, 055711, 074717, 074757, 071122, 075757, 075717, // 0-9
    025755, 065656, 034443, 065556, 074647, 074644, 034553, 055755, 072227, 011152, // A-J
    055655, 044447, 057755, 065555, 025552, 065644, 025563, 065655, 034216, 072222, // K-T
    055557, 055552, 055775, 055255, 055222, 071247,                                 // U-Z
    000700, 002720, 011244, 000002, 002020, 051245,
};
static_assert(std::size(glyphs) == characters.size());

} // namespace

int glyph_dots(char c)
{
    const size_t index = characters.find(static_cast<char>(c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c));
    return index == std::string_view::npos ? 0 : glyphs[index];
}

} // namespace panelkit
