// SPDX-License-Identifier: MIT
#include "harness/checks.h"
#include "spec/catalog.h"
#include "touch/exercise.h"

#include <linux/input.h>

namespace panelkit::test
{
namespace
{

using Step = TouchExercise::Step;
using Protocol = ContactDecoder::Protocol;

constexpr Glass xga_glass{1024, 768, 210.4, 157.8};

/// A finger on a touchscreen that reports `distortion` of where it is.
struct Rig {
    TouchExercise exercise;
    Matrix distortion;
    Seconds now{};

    explicit Rig(Step step, const Matrix& wrong = {}, const Matrix& matrix = {},
                 const Glass& glass = xga_glass)
        : exercise({glass, {step}, find_spec("pt1076104a").touch, matrix, 10}), distortion(wrong)
    {
    }

    void report(const std::vector<Position>& places)
    {
        TouchFrame frame{now += Seconds(0.01)};
        for (const Position& place : places)
            frame.contacts.push_back({static_cast<int>(frame.contacts.size()), distortion(place)});
        exercise.feed(frame);
    }

    Checks tap_targets()
    {
        for (const Position& target : exercise.targets()) {
            for (const Position& place : {Position{0, 0}, target, target, target, Position{1, 1}})
                report({place});
            report({});
        }
        return exercise.checks();
    }

    Checks sweep(const std::function<std::vector<Position>(Position)>& sensor)
    {
        for (int row = 0; row < 40; row++) {
            for (int column = 0; column < 50; column++)
                report(sensor({(column + 0.5) / 50, (row + 0.5) / 40}));
            report({});
        }
        exercise.give_up();
        return exercise.checks();
    }
};

std::vector<Contact> decode(ContactDecoder& decoder, const std::vector<std::array<int, 3>>& events)
{
    for (const auto& [type, code, value] : events)
        decoder.feed({}, type, code, value);
    return decoder.feed({}, EV_SYN, SYN_REPORT, 0).value().contacts;
}

} // namespace

TEST(ContactDecoder, KeepsEachSlotsValuesAndIgnoresPointerEmulation)
{
    ContactDecoder decoder(Protocol::Slots, {0, 99}, {100, 199}, 2);
    decode(
        decoder,
        {{EV_ABS, ABS_MT_TRACKING_ID, 7}, {EV_ABS, ABS_MT_POSITION_X, 10}, {EV_ABS, ABS_MT_POSITION_Y, 120}});
    const auto two =
        decode(decoder, {{EV_ABS, ABS_X, 99}, {EV_ABS, ABS_MT_SLOT, 1}, {EV_ABS, ABS_MT_TRACKING_ID, 8}});
    ASSERT_EQ(two.size(), 2U);
    EXPECT_DOUBLE_EQ(two[0].at.x, 0.105);
    EXPECT_DOUBLE_EQ(two[0].at.y, 0.205);
    EXPECT_EQ(decode(decoder, {{EV_ABS, ABS_MT_SLOT, 9}, {EV_ABS, ABS_MT_TRACKING_ID, 9}}).size(), 2U);
    EXPECT_EQ(decode(decoder, {{EV_ABS, ABS_MT_SLOT, 0}, {EV_ABS, ABS_MT_TRACKING_ID, -1}}).at(0).id, 8);
}

TEST(ContactDecoder, ReadsSingleTouchAndAnonymousContacts)
{
    ContactDecoder film(Protocol::SingleTouch, {0, 4095}, {0, 4095});
    EXPECT_NEAR(decode(film, {{EV_KEY, BTN_TOUCH, 1}, {EV_ABS, ABS_X, 1024}}).at(0).at.x, 0.25, 1e-3);
    EXPECT_TRUE(decode(film, {{EV_KEY, BTN_TOUCH, 0}}).empty());

    ContactDecoder old(Protocol::Anonymous, {0, 99}, {0, 99});
    const std::array<int, 3> x{EV_ABS, ABS_MT_POSITION_X, 5}, end{EV_SYN, SYN_MT_REPORT, 0};
    EXPECT_EQ(decode(old, {x, end, x, end}).size(), 2U);
    EXPECT_TRUE(decode(old, {end}).empty());
}

TEST(Touch, AGoodScreenPassesWithNoCorrection)
{
    Rig rig(Step::Targets);
    EXPECT_EQ(verdict_of(rig.tap_targets(), true), Verdict::Pass);
    EXPECT_FALSE(rig.exercise.correction());
}

TEST(Touch, ThePrintedPropertiesFixAnyMountingFromAnyStart)
{
    // As drivers/input/touchscreen.c does it.
    const auto kernel = [](const AxisProperties& set, Position raw) {
        raw = {set.inverted_x ? 1 - raw.x : raw.x, set.inverted_y ? 1 - raw.y : raw.y};
        return set.swapped ? Position{raw.y, raw.x} : raw;
    };
    const auto properties = [](int bits) {
        return AxisProperties{(bits & 1) != 0, (bits & 2) != 0, (bits & 4) != 0};
    };
    for (int both = 0; both < 64; both++) {
        const Matrix mounting = properties(both / 8).matrix();
        const AxisProperties present = properties(both % 8);
        Rig rig(Step::Targets, present.matrix().after(mounting));
        const Checks checks = rig.tap_targets();
        EXPECT_TRUE(
            has(checks, "touch.orientation", rig.distortion == Matrix() ? Status::Pass : Status::Fail));

        const Matrix correction = rig.exercise.correction().value_or(Matrix());
        const Position fixed =
            kernel(AxisProperties::from(correction.after(present.matrix())), mounting({0.25, 0.125}));
        EXPECT_EQ(std::pair(fixed.x, fixed.y), std::pair(0.25, 0.125)) << both;
    }
    EXPECT_EQ(properties(5).changes_from(properties(3)),
              (Strings{"/delete-property/ touchscreen-inverted-y;", "touchscreen-swapped-x-y;"}));
}

TEST(Touch, ThePrintedMatrixFixesAnUncalibratedFilm)
{
    const Matrix film{{0, 0.8, 0.12, -0.85, 0, 0.9}};
    Rig before(Step::Targets, film);
    const Checks checks = before.tap_targets();
    EXPECT_TRUE(has(checks, "touch.orientation", Status::Fail, {"swapped"}));
    EXPECT_TRUE(has(checks, "touch.error", Status::Fail, {"leaves 0.0 mm"}));
    Rig after(Step::Targets, film, Matrix::parse(to_string(before.exercise.correction().value())));
    EXPECT_EQ(verdict_of(after.tap_targets(), true), Verdict::Pass);
}

TEST(Touch, TheErrorIsInMillimetres)
{
    const auto offset = [](double mm) {
        return Rig(Step::Targets, {{1, 0, mm / 210.4, 0, 1, 0}}).tap_targets();
    };
    EXPECT_TRUE(has(offset(3), "touch.error", Status::Pass, {"is 3 mm"}));
    EXPECT_TRUE(has(offset(3.1), "touch.error", Status::Warn, {"3.1 mm"}));
    EXPECT_TRUE(has(offset(30), "touch.error", Status::Fail));
}

TEST(Touch, AStuckAxisOrASilentTargetFails)
{
    EXPECT_TRUE(has(Rig(Step::Targets, {{1, 0, 0, 0, 0, 0.5}}).tap_targets(), "touch.orientation",
                    Status::Fail, {"stuck"}));
    Rig rig(Step::Targets);
    rig.report({rig.exercise.targets()[0]});
    rig.report({});
    EXPECT_EQ(verdict_of(rig.exercise.checks(), false), Verdict::Unchecked);
    while (!rig.exercise.finished())
        rig.exercise.give_up();
    EXPECT_TRUE(has(rig.exercise.checks(), "touch.response", Status::Fail, {"(512, 384)"}));
}

TEST(Touch, NoTouchAtAllIsNeverAPass)
{
    for (const Step step : {Step::Targets, Step::Sweep, Step::Contacts}) {
        Rig rig(step);
        while (!rig.exercise.finished())
            rig.exercise.give_up();
        EXPECT_EQ(verdict_of(rig.exercise.checks(), false), Verdict::Unchecked);
    }
}

TEST(Touch, ASweepFindsDeadStripsAndJumps)
{
    using Places = std::vector<Position>;
    EXPECT_EQ(verdict_of(Rig(Step::Sweep).sweep([](Position at) { return Places{at}; }), true),
              Verdict::Pass);
    EXPECT_TRUE(has(Rig(Step::Sweep).sweep([](Position at) {
        return at.x > 0.47 && at.x < 0.53 ? Places{} : Places{at};
    }),
                    "touch.dead-areas", Status::Fail, {"16 of 336", "x 487 to 535, y 0 to 767"}));
    const auto glitch = [](Position at) {
        return Places{{at.x, at.y + (at.x > 0.5 && at.x < 0.52 ? 0.2 : 0)}};
    };
    EXPECT_TRUE(has(Rig(Step::Sweep).sweep(glitch), "touch.jumps", Status::Fail, {"31.8 mm in 10 ms"}));

    const auto round = [](Position at) {
        return std::hypot(at.x - 0.5, at.y - 0.5) < 0.5 ? Places{at} : Places{};
    };
    EXPECT_TRUE(has(Rig(Step::Sweep, {}, {}, {454, 454, 35.41, 35.41, true}).sweep(round), "touch.dead-areas",
                    Status::Pass));
}

TEST(Touch, ContactsAreCountedAgainstTheSpec)
{
    for (const int fingers : {9, 10}) {
        Rig rig(Step::Contacts);
        rig.report(std::vector<Position>(fingers));
        rig.report({});
        EXPECT_EQ(rig.exercise.finished(), fingers == 10);
        rig.exercise.give_up();
        EXPECT_TRUE(
            has(rig.exercise.checks(), "touch.contacts", fingers == 10 ? Status::Pass : Status::Fail));
    }
}

TEST(Touch, RedrawingTheDifferencesGivesTheWholeScene)
{
    Rig rig(Step::Sweep, {}, {}, {200, 150, 50, 40});
    std::vector<uint8_t> memory(size_t{200} * 150 * 4);
    const Surface surface{memory.data(), 200, 150, 800};
    Scene shown = rig.exercise.scene();
    draw(shown, surface);
    for (const auto& places :
         std::vector<std::vector<Position>>{{{0.1, 0.1}}, {{0.5, 0.2}, {1, 1}}, {{0.5, 0.6}}, {}}) {
        rig.report(places);
        for (const Rect& rect : differences(shown, rig.exercise.scene()))
            draw(rig.exercise.scene(), surface, rect);
        EXPECT_FALSE(render(shown) == render(rig.exercise.scene()));
        shown = rig.exercise.scene();
        EXPECT_TRUE(to_image(surface) == render(shown));
    }
}

} // namespace panelkit::test
