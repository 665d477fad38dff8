// SPDX-License-Identifier: MIT
#include "harness/checks.h"
#include "model/frame_memory.h"
#include "model/lvds.h"
#include "model/optics.h"
#include "rules/findings.h"

namespace panelkit::test
{
namespace
{

TEST(Lvds, PutsBitsWhereTheStandardsDo)
{
    // The top bit of red: VESA has it on the fourth lane, JEIDA on the first.
    EXPECT_EQ(lvds_serialise("vesa-24", {0x80, 0, 0}), (LvdsWord{0, 0, 0, 0b0000010}));
    EXPECT_EQ(lvds_serialise("jeida-24", {0x80, 0, 0}), (LvdsWord{0b0100000, 0, 0, 0}));
    EXPECT_EQ(lvds_serialise("vesa-24", {0, 0x01, 0x3c}), (LvdsWord{0b1000000, 0, 0b0001111, 0}));
    EXPECT_EQ(lvds_serialise("jeida-18", {3, 3, 3}), LvdsWord{});
}

TEST(Lvds, AMismatchRotatesTheBits)
{
    const auto through = [](int level, const char* sent, const char* received) {
        Image image(1, 1, Rgb::grey(level));
        lvds_transmit(image, sent, received);
        return image.at(0, 0);
    };
    for (int level = 0; level < 256; level++) {
        EXPECT_EQ(through(level, "vesa-24", "vesa-24"), Rgb::grey(level));
        EXPECT_EQ(through(level, "jeida-24", "jeida-24"), Rgb::grey(level));
        EXPECT_EQ(through(level, "jeida-24", "vesa-24"), Rgb::grey(level >> 2 | (level & 3) << 6));
        EXPECT_EQ(through(level, "jeida-18", "vesa-24"), Rgb::grey(level >> 2));
        EXPECT_EQ(through(level, "jeida-24", "jeida-18"), Rgb::grey((level & 0xfc) | level >> 6));
    }
}

TEST(Optics, TurnsCounterClockwise)
{
    Image image(3, 2);
    image.at(2, 0) = Rgb::grey(9);
    EXPECT_EQ(rotated(image, 90).at(0, 0), Rgb::grey(9));
    EXPECT_EQ(rotated(image, 180).at(0, 1), Rgb::grey(9));
    EXPECT_EQ(rotated(image, 270).at(1, 2), Rgb::grey(9));
}

TEST(Optics, RoundGlassKeepsItsEdgesAndLosesItsCorners)
{
    Image image(454, 454, Rgb::grey(255));
    cut_round(image);
    EXPECT_EQ(image.at(0, 227), Rgb::grey(255));
    EXPECT_EQ(image.at(227, 453), Rgb::grey(255));
    EXPECT_EQ(image.at(60, 60), Rgb{});
}

TEST(FrameMemory, WrapsWithinItsWindow)
{
    FrameMemory memory(4, 4);
    memory.set_columns({1, 2});
    memory.set_rows({2, 3});
    memory.rewind();
    for (int i = 1; i <= 5; i++)
        memory.write(Rgb::grey(i));
    EXPECT_EQ(memory.image().at(1, 2), Rgb::grey(5));
    EXPECT_EQ(memory.image().at(2, 2), Rgb::grey(2));
    EXPECT_EQ(memory.image().at(1, 3), Rgb::grey(3));
}

TEST(Findings, KeepTheFirstFailureOrTheTightestPass)
{
    const Limit limit{.min = 0.2, .unit = units::ms, .citation = {Basis::Datasheet, "§1"}};
    Findings findings;
    const auto see = [&](double seconds) {
        findings.note(judge(id_of("sequence.t"), "t", Seconds(seconds), limit));
    };
    for (const double seconds : {0.5, 0.21, 0.3})
        see(seconds);
    EXPECT_TRUE(has(findings.checks(), "sequence.t", Status::Pass, {"210 ms"}));
    for (const double seconds : {0.1, 0.05, 0.3})
        see(seconds);
    EXPECT_TRUE(has(findings.checks(), "sequence.t", Status::Fail, {"100 ms", "2 times"}));
}

} // namespace
} // namespace panelkit::test
