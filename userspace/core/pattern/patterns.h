// SPDX-License-Identifier: MIT
#pragma once

#include "pattern/scene.h"

namespace panelkit
{

struct PatternInfo {
    std::string name; ///< "grey:LEVEL" where it takes an argument
    std::string description;
};
std::vector<PatternInfo> list_patterns();

/// The pattern called `name`, such as "smpte", "grey:64" or "#ff8000". `round` keeps its marks inside the
/// circle that a round panel shows. The same arguments always give the same pixels.
Scene make_pattern(std::string_view name, int width, int height, bool round = false);

/// Whether `round` makes a difference to this pattern.
bool depends_on_shape(std::string_view name);

/// Where the moving bar of a tearing test stands in the given frame.
Rect tear_bar(int width, int height, uint64_t frame);

} // namespace panelkit
