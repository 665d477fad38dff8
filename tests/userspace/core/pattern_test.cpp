// SPDX-License-Identifier: MIT
#include "harness/checks.h"
#include "pattern/patterns.h"
#include "pattern/png.h"

#include <bit>
#include <random>
#include <set>

namespace panelkit::test
{
namespace
{

/// The definition of a scene, one pixel at a time.
Rgb pixel_of(const Scene& scene, int x, int y)
{
    Rgb colour;
    for (const Scene::Shape& shape : scene.shapes()) {
        if (shape.rect.intersection({x, y, 1, 1}).empty())
            continue;
        const int phases[] = {0, 0, x, y, x + y};
        colour = phases[static_cast<int>(shape.fill)] % 2 ? shape.second : shape.first;
    }
    return colour;
}

/// The difference between the lightest and the darkest grey of some rows, with each byte rotated.
int contrast(const Image& image, int top, int bottom, int rotation)
{
    std::set<int> levels;
    for (int y = top; y < bottom; y++)
        for (int x = 0; x < image.width; x++)
            levels.insert(std::rotl(image.at(x, y).g, rotation));
    return *levels.rbegin() - *levels.begin();
}

} // namespace

TEST(Render, EqualsPaintingPixelByPixel)
{
    std::mt19937 random(7);
    const auto below = [&](int limit) { return static_cast<int>(random() % limit); };
    for (int round = 0; round < 200; round++) {
        Scene scene(1 + below(20), 1 + below(20));
        for (int i = below(8); i > 0; i--) {
            const Scene::Fill fills[] = {Scene::Fill::Solid, Scene::Fill::Columns, Scene::Fill::Rows,
                                         Scene::Fill::Checker};
            scene.add({below(20) - 5, below(20) - 5, below(30), below(30)}, fills[below(4)],
                      Rgb::from_hex(random()), Rgb::from_hex(random()));
        }
        const Image image = render(scene);
        for (int y = 0; y < image.height; y++)
            for (int x = 0; x < image.width; x++)
                ASSERT_EQ(image.at(x, y), pixel_of(scene, x, y)) << round;
    }
}

TEST(Draw, UsesDrmsByteOrderAndStaysInsideTheClip)
{
    const std::pair<PixelFormat, std::vector<uint8_t>> cases[] = {
        {PixelFormat::XRGB8888, {0x18, 0x84, 0xf8, 0xff}},
        {PixelFormat::RGB888, {0x18, 0x84, 0xf8}},
        {PixelFormat::RGB565, {0x23, 0xfc}}};
    for (const auto& [format, pixel] : cases) {
        std::vector<uint8_t> memory(48, 0xaa), expected = memory;
        draw(make_pattern("#f88418", 3, 3), {memory.data(), 3, 3, 16, format}, {2, 1, 9, 1});
        std::copy(pixel.begin(), pixel.end(), &expected[16 + 2 * pixel.size()]);
        EXPECT_EQ(memory, expected) << to_string(format);
    }
}

TEST(Patterns, EachIsTheSameInAFramebufferAndAPngAtAnySize)
{
    for (const PatternInfo& info : list_patterns()) {
        const std::string name = replace_all(replace_all(info.name, "LEVEL", "7"), "RRGGBB", "123456");
        for (const auto& [width, height] : {std::pair(1, 1), {2, 301}, {333, 77}}) {
            const Scene scene = make_pattern(name, width, height, width == 2);
            std::vector<uint8_t> memory(static_cast<size_t>(width + 3) * 4 * height, 0x55);
            const Surface surface{memory.data(), width, height, static_cast<size_t>(width + 3) * 4};
            draw(scene, surface);
            EXPECT_TRUE(to_image(surface) == decode_png(encode_png(render(scene)), name)) << name;
        }
    }
}

TEST(Patterns, ARampHasEveryLevelEqually)
{
    const Image image = render(make_pattern("ramp", 1024, 2));
    for (int x = 0; x < 1024; x++)
        ASSERT_EQ(image.at(x, 1), Rgb::grey(x / 4));
}

TEST(Draw, AFallingRampAndClippedShapesMatchTheWhole)
{
    Scene scene(512, 40);
    scene.add(scene.bounds(), Scene::Fill::Ramp, Rgb::grey(255), Rgb());
    scene.text({3, 9, 300, 30}, "Hi 7", Rgb::from_hex(0xff0000));
    scene.ring({400, 5, 33, 33}, Rgb::from_hex(0xff00), 2);
    const Image whole = render(scene);
    for (int x = 0; x < 512; x++)
        ASSERT_EQ(whole.at(x, 0), Rgb::grey(255 - x / 2));

    std::vector<uint8_t> memory(size_t{512} * 40 * 3);
    const Surface surface{memory.data(), 512, 40, size_t{512} * 3, PixelFormat::RGB888};
    for (int y = 0; y < 40; y += 7)
        for (int x = 0; x < 512; x += 37)
            draw(scene, surface, {x, y, 37, 7});
    EXPECT_TRUE(to_image(surface) == whole);
}

TEST(Patterns, TheBorderShowsEdgesAndOrientation)
{
    const Image image = render(make_pattern("border", 320, 480));
    for (const auto& [x, y] : {std::pair(0, 200), {319, 200}, {100, 0}, {100, 479}})
        EXPECT_EQ(image.at(x, y), Rgb::grey(255));
    EXPECT_EQ(image.at(1, 200), Rgb());
    EXPECT_EQ(image.at(5, 5), Rgb::from_hex(0xff0000));
    EXPECT_EQ(image.at(314, 5), Rgb::from_hex(0x00ff00));
    EXPECT_EQ(image.at(5, 474), Rgb::from_hex(0x0000ff));
}

TEST(Patterns, OnARoundPanelEverythingIsInsideTheCircle)
{
    for (const char* name : {"border", "bitwalk", "mapping", "gamma"}) {
        const Image image = render(make_pattern(name, 454, 454, true));
        for (int y = 0; y < 454; y++)
            for (int x = 0; x < 454; x++)
                ASSERT_TRUE(std::hypot(x - 226.5, y - 226.5) <= 227 || image.at(x, y) == Rgb()) << name;
    }
    const Image border = render(make_pattern("border", 454, 454, true));
    for (const auto& [x, y] : {std::pair(0, 227), {453, 227}, {227, 0}, {227, 453}})
        EXPECT_EQ(border.at(x, y), Rgb::grey(255));
}

TEST(Patterns, TheBitWalkDrivesEachLineAlone)
{
    const Image image = render(make_pattern("bitwalk", 320, 300));
    for (int line = 0; line < 24; line++) {
        const int x = (7 - line % 8) * 40 + 20, y = (2 - line / 8) * 100;
        EXPECT_EQ(image.at(x, y + 40), Rgb::from_hex(1U << line));
        EXPECT_EQ(image.at(x, y + 80), Rgb::from_hex((0xffU << line / 8 * 8) ^ 1U << line));
    }
}

TEST(Patterns, EachMappingMessageShowsOnlyUnderItsOwnMismatch)
{
    const Image image = render(make_pattern("mapping", 640, 400));
    constexpr int vesa_to_jeida = 2, jeida_to_vesa = -2;
    EXPECT_LE(contrast(image, 0, 100, 0), 4);
    EXPECT_LE(contrast(image, 0, 100, jeida_to_vesa), 4);
    EXPECT_GE(contrast(image, 0, 100, vesa_to_jeida), 190);
    EXPECT_LE(contrast(image, 100, 200, 0), 4);
    EXPECT_LE(contrast(image, 100, 200, vesa_to_jeida), 4);
    EXPECT_GE(contrast(image, 100, 200, jeida_to_vesa), 190);
}

TEST(Patterns, BadNamesAreRefused)
{
    EXPECT_TRUE(refuses([] { make_pattern("smtpe", 8, 8); }, {"did you mean 'smpte'"}));
    EXPECT_TRUE(refuses([] { make_pattern("grey:256", 8, 8); }, {"0 to 255"}));
    EXPECT_TRUE(refuses([] { make_pattern("#fff", 8, 8); }, {"six"}));
    EXPECT_TRUE(refuses([] { make_pattern("red", 20000, 8); }, {"16384"}));
    EXPECT_TRUE(refuses([] { decode_png("GIF89a", "x.png"); }, {"x.png", "not a PNG"}));
}

} // namespace panelkit::test
