// SPDX-License-Identifier: MIT
#include "rules/picture_rules.h"

#include "pattern/patterns.h"
#include "rules/recording_rules.h"
#include "util/error.h"

#include <algorithm>
#include <cstring>

namespace panelkit
{
namespace
{

constexpr size_t max_looks = 1000;

bool same(const Image& a, const Image& b)
{
    return a.width == b.width && a.height == b.height &&
           std::memcmp(a.pixels.data(), b.pixels.data(), a.pixels.size() * sizeof(Rgb)) == 0;
}

/// What a look tries that the looks before it did not.
std::string_view advice_for(CheckId id)
{
    static const std::map<std::string_view, std::string_view> by_look = {
        {"picture.pitch", "the framebuffer has padded lines; step through it by its pitch, from its offset"},
        {"picture.clips", "the update has several damage clips; send each of them"},
        {"picture.import", "the framebuffer is an imported dma-buf; map it with drm_gem_fb_vmap()"},
        {"picture.rgb565", "the framebuffer is RGB565; check its conversion and byte order"},
        {"picture.pan", "the plane shows a part of a larger framebuffer; subtract the source's origin"},
    };
    const auto found = by_look.find(id.text());
    return found == by_look.end() ? "check the data mapping or pixel format, and the window" : found->second;
}

/// Names the fault, if one simple change turns what was seen into what was expected.
std::string diagnose(const Image& seen, const Image& expected, const std::optional<std::string>& known_cause,
                     std::string_view advice)
{
    const std::string cause = known_cause ? " (" + *known_cause + ")" : "";
    const auto after = [&](auto change) {
        Image changed = seen;
        change(changed);
        return same(changed, expected);
    };
    const auto each_pixel = [&](auto change) {
        return after([&](Image& image) { std::for_each(image.pixels.begin(), image.pixels.end(), change); });
    };

    if (after([](Image& image) { mirror(image, true, false); }))
        return "it is mirrored left to right; check the scan direction" + cause;
    if (after([](Image& image) { mirror(image, false, true); }))
        return "it is mirrored top to bottom; check the scan direction" + cause;
    if (after([](Image& image) { mirror(image, true, true); }))
        return "it is upside down; check the rotation and the scan direction" + cause;
    if (after(swap_neighbours))
        return "odd and even pixels are swapped; check dual-lvds-odd-pixels and dual-lvds-even-pixels "
               "against the cable";
    if (each_pixel([](Rgb& p) { std::swap(p.r, p.b); }))
        return "red and blue are swapped; check the BGR bit of 36h" + cause;
    if (each_pixel([](Rgb& p) { p = {uint8_t(~p.r), uint8_t(~p.g), uint8_t(~p.b)}; }))
        return "the colours are inverted; check 20h and 21h" + cause;
    return known_cause.value_or(std::string(advice));
}

std::string describe_mismatch(const Image& seen, const Image& expected, const std::string& name,
                              const std::optional<std::string>& known_cause, std::string_view advice)
{
    if (seen.width != expected.width || seen.height != expected.height)
        return fmt::format("the glass shows {}x{} pixels, and {} has {}x{}; check the mode and the rotation",
                           seen.width, seen.height, name, expected.width, expected.height);

    size_t count = 0, first = 0;
    for (size_t i = seen.pixels.size(); i-- > 0;) {
        if (seen.pixels[i] != expected.pixels[i]) {
            count++;
            first = i;
        }
    }
    const auto hex = [](Rgb p) { return fmt::format("#{:02x}{:02x}{:02x}", p.r, p.g, p.b); };
    return fmt::format("{} of {} pixels are wrong, first ({}, {}), which is {} and not {}: {}", count,
                       seen.pixels.size(), first % seen.width, first / seen.width, hex(seen.pixels[first]),
                       hex(expected.pixels[first]), diagnose(seen, expected, known_cause, advice));
}

} // namespace

Image difference(const Image& a, const Image& b)
{
    Image result(std::max(a.width, b.width), std::max(a.height, b.height), Rgb::grey(255));
    for (int y = 0; y < std::min(a.height, b.height); y++)
        for (int x = 0; x < std::min(a.width, b.width); x++)
            if (a.at(x, y) == b.at(x, y))
                result.at(x, y) = {};
    return result;
}

Image PictureRules::expected_picture(const event::Look& look) const
{
    Scene scene = make_pattern(look.pattern, look.width, look.height, spec_.panel.round);
    for (const event::Look::Patch& patch : look.patches)
        scene.fill(patch.area, patch.colour);
    Image image = render(scene);
    if (spec_.panel.round)
        cut_round(image);
    if (look.idle && module_.controller())
        keep_top_bits(image);
    // A compositor would turn its picture against the reported orientation. The scenario does not.
    return rotated(std::move(image), look.orientation);
}

void PictureRules::check_state(const event::Look& look)
{
    const Controller* controller = module_.controller();
    if (!controller)
        return;

    if (look.idle || controller->idle())
        findings_.note(require("sequence.idle", controller->idle() == look.idle,
                               "the controller was in idle mode when asked",
                               controller->idle() ? "the controller is in idle mode unasked; send 38h"
                                                  : "idle mode was asked for, and 39h did not arrive"));
}

Check PictureRules::look_without_pixels(CheckId id, const event::Look& look) const
{
    const bool dark = module_.why_blank() || module_.luminance() == 0;
    if (look.expect == event::Look::Expect::Dark && module_.signals()["backlight"])
        return failed(id, "the backlight is still on");
    if (!dark)
        return skipped(id, not_seen(*module_.inputs().recording(), "pixels"));
    return (look.expect == event::Look::Expect::Dark ? passed : failed)(id, "the glass is dark: " +
                                                                                module_.glass(0).why_dark);
}

void PictureRules::look(const event::Look& look)
{
    const CheckId id = CheckId("picture.*").with(look.name);
    if (!module_.knows_picture())
        return findings_.insist(skipped(id, "commands make this picture, and the spec has no [controller]"));
    if (look.expect != event::Look::Expect::Dark)
        check_state(look);

    if (!module_.inputs().sees("pixels"))
        return findings_.insist(look_without_pixels(id, look));
    GlassView glass = module_.glass(look.orientation);
    if (look.expect == event::Look::Expect::Nothing)
        return save(id, std::move(glass));

    if (look.expect == event::Look::Expect::Dark) {
        // A driver that cannot put the light out writes black.
        const auto is_black = [](Rgb pixel) { return pixel == Rgb{}; };
        if (glass.picture &&
            std::all_of(glass.picture->pixels.begin(), glass.picture->pixels.end(), is_black))
            glass = {.why_dark = "it shows black"};
        const bool backlit = module_.signals()["backlight"];
        findings_.insist(
            require(id, !glass.picture && !backlit, "the glass is dark: " + glass.why_dark,
                    glass.picture ? "the glass still shows a picture" : "the backlight is still on"));
        if (glass.picture)
            report({id, false, *glass.picture, Image(glass.picture->width, glass.picture->height)});
        return;
    }

    // A driver may widen five bits in any way.
    if (look.rgb565 && glass.picture) {
        glass.depth = depth_of("rgb565");
        quantise(*glass.picture, glass.depth);
    }
    if (glass.doubt)
        findings_.insist(warned("picture.lit", "the glass may be dark: " + *glass.doubt));
    findings_.insist(
        compare(id, std::move(glass), expected_picture(look), "'" + printable(look.pattern) + "'"));
}

void PictureRules::save(CheckId id, GlassView glass)
{
    if (on_snapshot_)
        on_snapshot_({id, true, std::move(glass.picture).value_or(Image())});
}

void PictureRules::expect(const std::optional<GlassView>& glass, Image expected)
{
    const CheckId id = "picture.expected";
    if (!module_.knows_picture())
        return findings_.conclude(
            inconclusive(id, "commands make this picture, and the spec has no [controller]"));
    if (!glass)
        return findings_.conclude(
            inconclusive(id, "only a trace of exec --judge has a final picture to compare"));
    if (spec_.panel.round)
        cut_round(expected);
    if (glass->doubt)
        findings_.conclude(warned("picture.lit", "the glass may be dark: " + *glass->doubt));
    findings_.conclude(compare(id, *glass, std::move(expected), "the expected picture"));
}

Check PictureRules::compare(CheckId id, GlassView glass, Image expected, const std::string& name)
{
    if (!glass.picture) {
        report({id, false, Image(expected.width, expected.height), std::move(expected)});
        return failed(id, "the glass is dark: " + glass.why_dark);
    }

    quantise(expected, glass.depth);
    const Controller* controller = module_.controller();
    const bool matches = same(*glass.picture, expected);
    Check check = matches ? passed(id, fmt::format("every pixel of {} is right at RGB{}{}{}", name,
                                                   glass.depth.r, glass.depth.g, glass.depth.b))
                          : failed(id, describe_mismatch(*glass.picture, expected, name,
                                                         controller ? controller->why_wrong() : std::nullopt,
                                                         advice_for(id)));
    if (const auto& cause = findings_.obscured_by(); matches && cause)
        check = skipped(
            id, fmt::format("every pixel of {} was sent right, but given {} the glass may not show it", name,
                            cause->text()));
    report({id, matches, std::move(*glass.picture), std::move(expected)});
    return check;
}

void PictureRules::report(const Snapshot& snapshot)
{
    if (on_snapshot_ && reported_.size() < max_looks && !reported_.contains({snapshot.id, false}) &&
        reported_.insert({snapshot.id, snapshot.matches}).second)
        on_snapshot_(snapshot);
}

} // namespace panelkit
