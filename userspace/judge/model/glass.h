// SPDX-License-Identifier: MIT
#pragma once

#include "model/module.h"

namespace panelkit
{

/// Why the glass is dark.
struct Darkness {
    std::string text;
    std::string signal; ///< the rail, the pin or the part of the module that is not as it should be

    bool operator==(const Darkness&) const = default;
};

/// What someone in front of the product sees.
struct GlassView {
    std::optional<Image> picture; ///< none if it is dark
    Depth depth;
    Darkness darkness;
    std::optional<std::string> doubt; ///< why it may be dark all the same
};

/// Why the liquid crystal or the OLEDs show nothing, whatever the backlight does.
std::optional<Darkness> why_blank(const Module& module);
/// From 0 to 1.
double luminance(const Module& module);
/// `default_mounting` applies if the board does not say how the module is mounted.
GlassView view_glass(const Module& module, int default_mounting);
/// What the glass would show if nothing kept it dark.
GlassView view_picture(const Module& module, int default_mounting);

/// The data mapping by which the module reads the LVDS link that is on.
std::string receiver_mapping(const Module& module);
/// The levels and the edge that the module expects of the link that is on.
Polarity expected_polarity(const Module& module);

} // namespace panelkit
