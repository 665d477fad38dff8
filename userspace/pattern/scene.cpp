// SPDX-License-Identifier: MIT
#include "pattern/scene.h"

#include "pattern/font.h"

#include <algorithm>
#include <cmath>

namespace panelkit
{

Rect Scene::cell(int column, int columns, int row, int rows) const
{
    const int x = width_ * column / columns, y = height_ * row / rows;
    return {x, y, width_ * (column + 1) / columns - x, height_ * (row + 1) / rows - y};
}

void Scene::add(const Rect& rect, Fill fill, Rgb first, Rgb second)
{
    if (!rect.intersection(bounds()).empty())
        shapes_.push_back({rect, fill, first, second});
}

void Scene::outline(const Rect& rect, Rgb colour, int thickness)
{
    fill({rect.x, rect.y, rect.width, thickness}, colour);
    fill({rect.x, rect.bottom() - thickness, rect.width, thickness}, colour);
    fill({rect.x, rect.y, thickness, rect.height}, colour);
    fill({rect.right() - thickness, rect.y, thickness, rect.height}, colour);
}

void Scene::ring(const Rect& square, Rgb colour, int thickness)
{
    const double radius = square.width / 2.0;
    // The first column of a row whose pixel centre lies within a circle of radius r.
    const auto left_edge = [&](double r, double dy) {
        return static_cast<int>(std::ceil(radius - 0.5 - std::sqrt(std::max(r * r - dy * dy, 0.0))));
    };
    for (int row = 0; row < square.width; row++) {
        const double dy = std::abs(row + 0.5 - radius);
        const int outer = left_edge(radius, dy);
        const int inner =
            dy >= radius - thickness ? (square.width + 1) / 2 : left_edge(radius - thickness, dy);
        fill({square.x + outer, square.y + row, inner - outer, 1}, colour);
        fill({square.right() - inner, square.y + row, inner - outer, 1}, colour);
    }
}

void Scene::text(const Rect& box, std::string_view text, Rgb colour)
{
    const int advance = glyph_width + 1;
    const int columns = static_cast<int>(text.size()) * advance - 1;
    const int scale = std::min(box.width / std::max(columns, 1), box.height / glyph_height);
    if (scale < 1)
        return;
    int left = box.x + (box.width - columns * scale) / 2;
    const int top = box.y + (box.height - glyph_height * scale) / 2;
    for (const char c : text) {
        for (int y = 0; y < glyph_height; y++)
            for (int x = 0; x < glyph_width; x++)
                if (glyph_has_dot(c, x, y))
                    fill({left + x * scale, top + y * scale, scale, scale}, colour);
        left += advance * scale;
    }
}

} // namespace panelkit
