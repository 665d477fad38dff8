// SPDX-License-Identifier: MIT
#include "model/lvds.h"

#include "model/optics.h"
#include "util/error.h"
#include "util/text.h"

namespace panelkit
{
namespace
{

/// Each lane's slots in time order, as bits of an 8-bit colour. "--" is DE, a sync or a spare bit.
struct Mapping {
    std::string_view name;
    std::array<std::string_view, 4> lanes;
};

constexpr int slots = 7;
constexpr Mapping mappings[] = {
    {"vesa-24",
     {"G0 R5 R4 R3 R2 R1 R0", "B1 B0 G5 G4 G3 G2 G1", "-- -- -- B5 B4 B3 B2", "-- B7 B6 G7 G6 R7 R6"}},
    {"jeida-24",
     {"G2 R7 R6 R5 R4 R3 R2", "B3 B2 G7 G6 G5 G4 G3", "-- -- -- B7 B6 B5 B4", "-- B1 B0 G1 G0 R1 R0"}},
    {"jeida-18",
     {"G2 R7 R6 R5 R4 R3 R2", "B3 B2 G7 G6 G5 G4 G3", "-- -- -- B7 B6 B5 B4", "-- -- -- -- -- -- --"}},
};

const Mapping* find_mapping(std::string_view name)
{
    for (const Mapping& mapping : mappings)
        if (mapping.name == name)
            return &mapping;
    return nullptr;
}

/// Calls visit(lane, mask in the lane, colour, mask in the colour) for every colour bit.
void for_each_bit(std::string_view name, auto visit)
{
    const Mapping* mapping = find_mapping(name);
    if (!mapping)
        throw Error("'{}' is not an LVDS data mapping", printable(name));
    for (size_t lane = 0; lane < mapping->lanes.size(); lane++) {
        for (int slot = 0; slot < slots; slot++) {
            const std::string_view bit = mapping->lanes[lane].substr(3 * slot, 2);
            if (bit != "--")
                visit(lane, 1 << (slots - 1 - slot),
                      bit[0] == 'R'   ? &Rgb::r
                      : bit[0] == 'G' ? &Rgb::g
                                      : &Rgb::b,
                      1 << (bit[1] - '0'));
        }
    }
}

} // namespace

bool is_lvds_mapping(std::string_view name)
{
    return find_mapping(name) != nullptr;
}

LvdsWord lvds_serialise(std::string_view mapping, Rgb pixel)
{
    LvdsWord word{};
    for_each_bit(mapping, [&](size_t lane, int slot, uint8_t Rgb::*colour, int bit) {
        if (pixel.*colour & bit)
            word[lane] |= slot;
    });
    return word;
}

Rgb lvds_decode(std::string_view mapping, const LvdsWord& word)
{
    Rgb pixel;
    for_each_bit(mapping, [&](size_t lane, int slot, uint8_t Rgb::*colour, int bit) {
        if (word[lane] & slot)
            pixel.*colour |= bit;
    });
    const int bits = depth_of(mapping).g;
    return {widen(pixel.r >> (8 - bits), bits), widen(pixel.g >> (8 - bits), bits),
            widen(pixel.b >> (8 - bits), bits)};
}

void lvds_transmit(Image& image, std::string_view sent, std::string_view received)
{
    // Every mapping gives a slot to the same colour, so the 256 greys tell what becomes of any pixel.
    std::array<Rgb, 256> result;
    for (int level = 0; level < 256; level++)
        result[level] = lvds_decode(received, lvds_serialise(sent, Rgb::grey(level)));
    for (Rgb& pixel : image.pixels)
        pixel = {result[pixel.r].r, result[pixel.g].g, result[pixel.b].b};
}

} // namespace panelkit
