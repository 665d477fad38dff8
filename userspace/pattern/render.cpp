// SPDX-License-Identifier: MIT
#include "pattern/scene.h"

#include <algorithm>
#include <cstring>

namespace panelkit
{
namespace
{

using Shape = Scene::Shape;
using Fill = Scene::Fill;

/// How a colour is laid out in a row.
struct Encoding {
    int bytes;
    void (*store)(uint8_t* out, Rgb colour);
};

constexpr Encoding image_encoding{3, [](uint8_t* out, Rgb c) { std::memcpy(out, &c, 3); }};

Encoding encoding_of(PixelFormat format)
{
    if (format == PixelFormat::RGB565)
        return {2, [](uint8_t* out, Rgb c) {
                    out[0] = (c.g << 3 & 0xe0) | c.b >> 3;
                    out[1] = (c.r & 0xf8) | c.g >> 5;
                }};
    if (format == PixelFormat::RGB888)
        return {3, [](uint8_t* out, Rgb c) { out[0] = c.b, out[1] = c.g, out[2] = c.r; }};
    return {4, [](uint8_t* out, Rgb c) { out[0] = c.b, out[1] = c.g, out[2] = c.r, out[3] = 0xff; }};
}

/// Equal steps, so that each level of a full ramp is as wide as the next.
uint8_t ramp_level(int from, int to, int x, int width)
{
    const int step = (std::abs(to - from) + 1) * x / width;
    return to >= from ? from + step : from - step;
}

/// Paints columns `left` to `right` of the shape's row `y`, starting at `out`.
void paint(const Shape& shape, int y, int left, int right, uint8_t* out, const Encoding& encoding)
{
    const auto& [rect, fill, first, second] = shape;
    if (fill == Fill::Ramp) {
        for (int x = left - rect.x; x < right - rect.x; x++, out += encoding.bytes)
            encoding.store(out, {ramp_level(first.r, second.r, x, rect.width),
                                 ramp_level(first.g, second.g, x, rect.width),
                                 ramp_level(first.b, second.b, x, rect.width)});
        return;
    }

    // The other fills repeat after two pixels: store those, then keep doubling them.
    const int seed = std::min(right - left, 2);
    for (int i = 0; i < seed; i++) {
        const int phase = (fill == Fill::Columns || fill == Fill::Checker ? left + i : 0) +
                          (fill == Fill::Rows || fill == Fill::Checker ? y : 0);
        encoding.store(out + i * encoding.bytes, phase % 2 ? second : first);
    }
    const size_t size = static_cast<size_t>(right - left) * encoding.bytes;
    for (size_t done = seed * encoding.bytes; done < size; done *= 2)
        std::memcpy(out + done, out, std::min(done, size - done));
}

void draw_rows(const Scene& scene, uint8_t* data, size_t stride, const Rect& clip, const Encoding& encoding)
{
    if (clip.empty())
        return;
    const size_t row_size = static_cast<size_t>(clip.width) * encoding.bytes;
    std::vector<uint8_t> rows(2 * row_size); // an even and an odd one
    const Shape background{clip, Fill::Solid, {}, {}};
    std::vector<const Shape*> crossing;

    // A band is a run of rows that the same shapes cross.
    for (int top = clip.y, bottom = 0; top < clip.bottom(); top = bottom) {
        bottom = clip.bottom();
        crossing.assign(1, &background);
        for (const Shape& shape : scene.shapes()) {
            const Rect& rect = shape.rect;
            if (rect.bottom() <= top || rect.right() <= clip.x || rect.x >= clip.right())
                continue;
            bottom = std::min(bottom, rect.y > top ? rect.y : rect.bottom());
            if (rect.y > top)
                continue;
            if (rect.x <= clip.x && rect.right() >= clip.right())
                crossing.clear();
            crossing.push_back(&shape);
        }

        const bool alternates = std::any_of(crossing.begin(), crossing.end(), [](const Shape* shape) {
            return shape->fill == Fill::Rows || shape->fill == Fill::Checker;
        });
        for (int y = top; y < bottom; y++) {
            uint8_t* row = rows.data() + (alternates ? y % 2 * row_size : 0);
            if (y - top < (alternates ? 2 : 1)) {
                for (const Shape* shape : crossing) {
                    const Rect part = shape->rect.intersection(clip);
                    paint(*shape, y, part.x, part.right(), row + (part.x - clip.x) * encoding.bytes,
                          encoding);
                }
            }
            std::memcpy(data + y * stride + clip.x * encoding.bytes, row, row_size);
        }
    }
}

} // namespace

void draw(const Scene& scene, const Surface& surface)
{
    draw(scene, surface, scene.bounds());
}

void draw(const Scene& scene, const Surface& surface, const Rect& clip)
{
    draw_rows(scene, surface.data, surface.stride,
              clip.intersection(scene.bounds()).intersection({0, 0, surface.width, surface.height}),
              encoding_of(surface.format));
}

Image render(const Scene& scene)
{
    Image image(scene.width(), scene.height());
    draw_rows(scene, reinterpret_cast<uint8_t*>(image.pixels.data()), sizeof(Rgb) * image.width,
              scene.bounds(), image_encoding);
    return image;
}

} // namespace panelkit
