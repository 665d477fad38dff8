// SPDX-License-Identifier: MIT
#include "pattern/scene.h"

#include "pattern/font.h"

#include <algorithm>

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
    shapes_.push_back({square, Fill::Ring, colour, colour, thickness});
}

void Scene::text(const Rect& box, std::string_view text, Rgb colour)
{
    const int advance = glyph_width + 1;
    const int columns = static_cast<int>(text.size()) * advance - 1;
    const int scale = std::min(box.width / std::max(columns, 1), box.height / glyph_height);
    if (scale < 1)
        return;
    shapes_.reserve(128);
    int left = box.x + (box.width - columns * scale) / 2;
    const int top = box.y + (box.height - glyph_height * scale) / 2;
    for (const char c : text) {
        if (const int dots = glyph_dots(c))
            shapes_.push_back(
                {{left, top, glyph_width * scale, glyph_height * scale}, Fill::Glyph, colour, colour, dots});
        left += advance * scale;
    }
}

std::vector<Rect> differences(const Scene& before, const Scene& after)
{
    constexpr size_t most_rects = 32;
    const auto &old_shapes = before.shapes(), &new_shapes = after.shapes();
    std::vector<Rect> rects;
    for (size_t i = 0; i < std::max(old_shapes.size(), new_shapes.size()); i++) {
        if (i < old_shapes.size() && i < new_shapes.size() && old_shapes[i] == new_shapes[i])
            continue;
        for (const auto* shapes : {&old_shapes, &new_shapes}) {
            const Rect rect = i < shapes->size() ? (*shapes)[i].rect.intersection(after.bounds()) : Rect();
            if (rect == after.bounds() || rects.size() == most_rects)
                return {after.bounds()};
            if (!rect.empty() && (rects.empty() || rects.back() != rect))
                rects.push_back(rect);
        }
    }
    return rects;
}

} // namespace panelkit
