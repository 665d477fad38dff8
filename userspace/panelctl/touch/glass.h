// SPDX-License-Identifier: MIT
#pragma once

#include "pattern/image.h"
#include "touch/contacts.h"

#include <cmath>

namespace panelkit
{

/// The screen under the touches, as the framebuffer lies on it.
struct Glass {
    int width = 0, height = 0; ///< pixels
    double width_mm = 0, height_mm = 0;
    bool round = false;

    double distance_mm(Position a, Position b) const
    {
        return std::hypot((a.x - b.x) * width_mm, (a.y - b.y) * height_mm);
    }
    double diagonal_mm() const { return std::hypot(width_mm, height_mm); }
    /// The pixel that holds a position; one far off the screen is brought to its edge.
    int column(Position position) const
    {
        return std::min(static_cast<int>(std::clamp(position.x, 0.0, 1.0) * width), width - 1);
    }
    int row(Position position) const
    {
        return std::min(static_cast<int>(std::clamp(position.y, 0.0, 1.0) * height), height - 1);
    }
    Position centre_of(int x, int y) const { return {(x + 0.5) / width, (y + 0.5) / height}; }
    Rect square_at(Position position, int side) const
    {
        return {column(position) - side / 2, row(position) - side / 2, side, side};
    }
};

} // namespace panelkit
