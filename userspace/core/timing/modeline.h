// SPDX-License-Identifier: MIT
#pragma once

#include "timing/videomode.h"

#include <optional>
#include <vector>

namespace panelkit
{

/// Reads a mode as any of these write it:
///   72.4 1280 1352 1372 1440 800 815 825 838 -hsync                       (the clock in MHz)
///   Modeline "1280x800_60.00" 83.50 1280 1352 1480 1680 800 803 809 831   (xorg.conf, Xorg's log, cvt)
///   #0 1024x768 60.00 1024 1048 1184 1344 768 771 777 806 65000 flags: nhsync; type: driver   (modetest -c)
///   "1024x768": 60 65000 1024 1048 1184 1344 768 771 777 806 0x48 0xa     (the kernel's log, debugfs)
Videomode parse_modeline(std::string_view text);

/// "1280x800" as width and height, or nothing.
std::optional<std::pair<int, int>> parse_size(std::string_view text);

/// The listed mode that `wanted` means: "1024x768" or "1024x768@60" by the numbers and the nearest refresh,
/// whatever the mode is called; a mode's name; or "#2", an index.
const Videomode& select_mode(const std::vector<Videomode>& modes, std::string_view wanted);

} // namespace panelkit
