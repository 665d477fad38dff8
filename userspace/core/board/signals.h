// SPDX-License-Identifier: MIT
#pragma once

#include "util/text.h"

namespace panelkit
{

/// No rail or pin may have the name of a signal that the model derives.
inline bool is_derived_signal(std::string_view name)
{
    return contains({"video", "dsi", "backlight", "awake", "display", "light", "command"}, name);
}

/// Boards wire a backlight's enable input under this name, whether or not the spec has the pin.
inline const std::string backlight_enable_pin = "bl-en";

} // namespace panelkit
