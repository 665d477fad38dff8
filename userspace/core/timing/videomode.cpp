// SPDX-License-Identifier: MIT
#include "timing/videomode.h"

#include "util/format.h"
#include "util/text.h"

#include <algorithm>

namespace panelkit
{

Videomode Videomode::from_axes(Frequency clock, const Axis& h, const Axis& v)
{
    return {clock,     h.active, h.active + h.front_porch, h.active + h.front_porch + h.sync,
            h.total(), v.active, v.active + v.front_porch, v.active + v.front_porch + v.sync,
            v.total()};
}

double Videomode::clocks_per_frame() const
{
    return static_cast<double>(htotal) * vtotal * std::max(vscan, 1) * (flags & DoubleScan ? 2 : 1) /
           (flags & Interlace ? 2 : 1);
}

Frequency Videomode::refresh() const
{
    return clocks_per_frame() > 0 ? clock / clocks_per_frame() : Frequency();
}

std::string to_modeline(const Videomode& mode)
{
    std::string line = fmt::format("{} {} {} {} {} {} {} {} {}", format_number(mode.clock.mhz(), 10),
                                   mode.hdisplay, mode.hsync_start, mode.hsync_end, mode.htotal,
                                   mode.vdisplay, mode.vsync_start, mode.vsync_end, mode.vtotal);
    constexpr const char* words[] = {" +hsync", " -hsync", " +vsync", " -vsync", " interlace", " doublescan"};
    for (size_t bit = 0; bit < std::size(words); bit++)
        if (mode.flags & 1U << bit)
            line += words[bit];
    return line;
}

std::string to_string(const Videomode& mode)
{
    return fmt::format("{}x{}{}@{:.2f}", mode.hdisplay, mode.vdisplay,
                       mode.flags & Videomode::Interlace ? "i" : "", mode.refresh().hz());
}

} // namespace panelkit
