// SPDX-License-Identifier: MIT
#pragma once

#include "rules/evidence.h"

namespace panelkit
{

struct Figure {
    std::string title;
    std::string svg;
};

/// The first power-on and power-off, and the surroundings of any broken interval that they do not show.
/// As in a datasheet, the edges are evenly spaced and not to scale.
std::vector<Figure> draw_waveforms(const Evidence& evidence);

} // namespace panelkit
