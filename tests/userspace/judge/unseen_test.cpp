// SPDX-License-Identifier: MIT
// What was not read, not seen or could not have gone wrong is no pass.
#include "harness/traces.h"

namespace panelkit::test
{
namespace
{

constexpr Status warn = Status::Warn, skip = Status::Skip, pass = Status::Pass;

Trace lit(const std::string& board)
{
    return Trace::stored(board).until_first_light();
}

Trace quick(const std::string& board)
{
    return Trace::stored(board).without_pictures();
}

Trace before_look(Trace trace, const Strings& lines)
{
    return trace.insert(trace.find("look"), lines);
}

testing::AssertionResult doubted(const Checks& checks, const Strings& words)
{
    const auto result = has(checks, "picture.lit", warn, words);
    return result ? has(checks, "picture.first-light", skip, {"picture.lit"}) : result;
}

TEST(Unseen, AFieldThatNobodyReadsIsReported)
{
    for (const std::string& board : Trace::stored_boards())
        EXPECT_TRUE(has(Trace::stored(board).checks(), "trace.understood", pass)) << board;

    const std::pair<std::string, std::string> cases[] = {{"rail name=vcc on=1 uV=5000000", "rail.uV"},
                                                         {"video on=0 clock=1", "video.clock"},
                                                         {"dphy ui=1 lpz=1", "dphy.lpz"},
                                                         {"spi-end data=00", "spi-end.data"},
                                                         {"look name=a pattern=dark width=1", "look.width"}};
    for (const auto& [line, field] : cases)
        EXPECT_TRUE(
            has(Trace{parse_records("0 " + line)}.judge({}).checks, "trace.understood", warn, {field}));
    EXPECT_TRUE(refuses([] { Trace{parse_records("0 look name=a state=idel")}.judge({}); }, {"'idle'"}));
}

TEST(Unseen, StoredTracesStillBreakNothing)
{
    for (const std::string& board : Trace::stored_boards())
        EXPECT_EQ(verdict_of(Trace::stored(board).checks(), true), Verdict::Pass) << board;
}

TEST(Unseen, APinOrRailOfUnknownMeaningMayDarkenTheGlass)
{
    const Trace amoled = lit("pv13904py24g-dsi");
    EXPECT_TRUE(
        has(amoled.judge({}).checks, "picture.first-light", fail)); // It is round, which only a spec says.

    const Trace lvds = lit("atm1010l1");
    EXPECT_TRUE(has(lvds.judge({}).checks, "picture.first-light", pass));
    EXPECT_TRUE(
        doubted(before_look(lvds, {"pin name=reset level=0"}).judge({}).checks, {"reset is low", "role"}));
    EXPECT_TRUE(doubted(before_look(lvds, {"pin name=nshdn level=z"}).checks(), {"nshdn is floating"}));
    EXPECT_TRUE(doubted(before_look(lvds, {"pin name=gpio7 level=0"}).checks(), {"gpio7"}));
    EXPECT_TRUE(doubted(before_look(lvds, {"rail name=avdd on=0"}).judge({}).checks, {"avdd is off"}));

    EXPECT_TRUE(has(before_look(lvds, {"pin name=mode level=0"}).checks(), "picture.first-light", pass));

    Spec spec = lvds.spec();
    spec.pins.push_back({.name = "mode"});
    const Trace low = before_look(lvds, {"pin name=mode level=1", "pin name=mode level=0"});
    EXPECT_TRUE(doubted(low.judge(spec).checks, {"mode is low"}));
    spec.pins.back().has_role = true;
    EXPECT_TRUE(has(low.judge(spec).checks, "picture.first-light", pass));
}

TEST(Unseen, AModuleThatGotNoInitMayBeDark)
{
    Spec spec = Trace::stored("pv13904py24g-dsi").spec();
    spec.controller.reset();
    spec.sequence.clear();
    const Trace amoled = lit("pv13904py24g-dsi");
    EXPECT_TRUE(has(amoled.judge(spec).checks, "picture.first-light", pass));
    EXPECT_TRUE(has(amoled.judge(spec).checks, "bus.commands", skip));
    EXPECT_TRUE(doubted(Trace(amoled).drop("packet").judge(spec).checks, {"11h"}));
    EXPECT_TRUE(has(Trace(amoled).drop("packet data=11").judge(spec).checks, "picture.first-light", fail,
                    {"asleep"}));
    EXPECT_TRUE(doubted(Trace(amoled).drop("packet data=29").judge(spec).checks, {"29h"}));
    EXPECT_TRUE(
        doubted(before_look(amoled, {"pin name=reset level=0", "pin name=reset level=1"}).judge(spec).checks,
                {"11h"}));
    EXPECT_TRUE(doubted(before_look(amoled, {"packet type=5 lost=0 data=22"}).judge(spec).checks, {"22h"}));
    EXPECT_TRUE(
        doubted(before_look(amoled, {"packet type=21 lost=0 data=5100"}).judge(spec).checks, {"51h"}));
    spec.link.starts_by_itself = true;
    EXPECT_TRUE(has(Trace(amoled).drop("packet").judge(spec).checks, "picture.first-light", pass));

    const Trace rgb = lit("pv035hv-rgb18").set("bound", "bus", "spi");
    EXPECT_TRUE(has(rgb.judge({}).checks, "picture.first-light", pass));
    const auto with_start_bytes = [&](const std::string& start) {
        const std::string transfer = "spi hz=1000000 mode=0 bits=8 selected=1 read=0 data=" + start;
        return before_look(Trace(rgb).drop("spi"), {transfer + "11", transfer + "29"}).judge({}).checks;
    };
    EXPECT_TRUE(has(with_start_bytes("70"), "picture.first-light", pass));
    EXPECT_TRUE(doubted(with_start_bytes("72"), {"11h"}));
    EXPECT_TRUE(doubted(Trace(rgb).drop("spi").judge({}).checks, {"11h"}));
}

TEST(Unseen, ABrokenLimitLeavesThePictureUnproved)
{
    EXPECT_TRUE(has(lit("pt1076104a").set("video on=1", "clock", "6500000").checks(), "picture.first-light",
                    skip, {"timing.clock"}));
    EXPECT_TRUE(has(lit("pt1076104a").set("rail name=vcc", "uv", "1000000").checks(), "picture.first-light",
                    skip, {"supply.vcc"}));
    const Checks fallback = lit("atm1010l1").set("mode", "fallback", "1").judge({}).checks;
    EXPECT_TRUE(has(fallback, "connector.mode", fail, {"fallback"}));
    EXPECT_TRUE(has(fallback, "picture.first-light", skip));
}

TEST(Unseen, PolaritiesAreHeldToTheSpecAndTheRegisters)
{
    const auto rgb = [] {
        return lit("pv035hv-rgb18")
            .set("video on=1", "hsync", "low")
            .set("video on=1", "vsync", "low")
            .set("video on=1", "sample", "rising");
    };
    // B0h over 3-line SPI.
    const auto with_b0 = [&](const std::string& value) {
        return before_look(rgb(),
                           {"spi hz=1000000 mode=0 bits=9 selected=1 read=0 data=B000" + value + "01"});
    };
    const std::array<std::array<std::string, 4>, 4> lines = {
        {{"format.de", "de", "0", "01"},
         {"format.clock-edge", "sample", "falling", "02"},
         {"format.hsync", "hsync", "high", "04"},
         {"format.vsync", "vsync", "high", "08"}}};
    for (const auto& [id, field, other, bit] : lines) {
        EXPECT_TRUE(has(rgb().checks(), id, pass));
        EXPECT_TRUE(has(rgb().set("video on=1", field, other).checks(), id, fail));
        EXPECT_TRUE(has(with_b0(bit).checks(), id, fail));
        EXPECT_NE(find_check(with_b0(bit).checks(), id_of("picture.first-light"))->status, pass) << id;
    }
    EXPECT_TRUE(
        has(rgb().set("video on=1", "sample", "any").checks(), "format.clock-edge", warn, {"leaves"}));
    EXPECT_TRUE(has(lit("pv035hv-rgb18").checks(), "format.clock-edge", skip, {"trace"}));

    const Trace lvds = lit("pt1076104a").set("video on=1", "hsync", "low");
    EXPECT_TRUE(has(lvds.checks(), "format.hsync", warn, {"held low"}));
    const Checks mirrored = Trace(lvds).set("video on=1", "mirror", "1").checks();
    EXPECT_TRUE(has(mirrored, "format.bit-order", fail, {"data-mirror"}));
    EXPECT_TRUE(has(mirrored, "picture.first-light", fail));
    EXPECT_TRUE(has(lit("atm1010l1").set("video on=1", "de", "0").judge({}).checks, "format.de", warn));
}

TEST(Unseen, TheConnectorsSizeAndDepthAreJudged)
{
    const auto size = [](const char* mm) { return quick("pt1076104a").set("mode", "mm", mm).checks(); };
    EXPECT_TRUE(has(size("210,158"), "connector.size", pass));
    EXPECT_TRUE(has(size("212,158"), "connector.size", warn));
    EXPECT_TRUE(has(size("0,0"), "connector.size", warn));
    EXPECT_TRUE(has(size("158,210"), "connector.size", fail, {"210.4 x 157.8"}));
    EXPECT_TRUE(has(quick("pt1076104a").checks(), "connector.size", skip));

    EXPECT_TRUE(has(quick("pt1076104a").set("mode", "bpc", "8").checks(), "connector.bpc", pass));
    EXPECT_TRUE(has(quick("pt1076104a").set("mode", "bpc", "0").checks(), "connector.bpc", skip));
    EXPECT_TRUE(has(quick("pt1076104a").set("mode", "bpc", "6").judge({}).checks, "connector.bpc", fail,
                    {"vesa-24"}));
    EXPECT_TRUE(
        has(quick("pv035hv-spi4").set("mode", "bpc", "8").checks(), "connector.bpc", fail, {"rgb666"}));
}

TEST(Unseen, WhatCouldNotHaveFailedIsASkip)
{
    Trace trace = quick("pt1076104a").drop("rail name=vcc");
    const Checks checks = trace.insert(1, {"rail name=vcc on=1 always=1 uv=3300000"}).checks();
    EXPECT_TRUE(has(checks, "supply.off", skip));
    EXPECT_TRUE(has(checks, "sequence.unpowered", skip));
    EXPECT_TRUE(has(checks, "driver.module", skip));

    Trace tied = quick("ltk080ftnlm29").drop("pin name=reset");
    EXPECT_TRUE(has(tied.insert(1, {"pin name=reset level=1 tied=1"}).checks(), "sequence.reset", skip));
    EXPECT_TRUE(has(lit("pv13904py24g-dsi").checks(), "sequence.standby", skip));
}

TEST(Unseen, ADeadlineWhoseStartNeverComesFails)
{
    Spec spec = Trace::stored("pt1076104a").spec();
    spec.pins.push_back({.name = "enable"});
    spec.sequence = {{id_of("sequence.start"),
                      {"enable", true, false, "enable high"},
                      {"video", true, false, "video on"},
                      {.max = 0.05, .unit = units::ms}}};
    const auto with = [&](const Strings& lines) {
        return quick("pt1076104a").insert(1, lines).judge(spec).checks;
    };
    EXPECT_TRUE(has(with({}), "sequence.start", fail, {"enable high never did"}));
    EXPECT_TRUE(has(with({"pin name=enable level=0"}), "sequence.start", fail));
    EXPECT_TRUE(has(with({"pin name=enable level=1 tied=1"}), "sequence.start", skip));
}

TEST(Unseen, RailsOnOneRegulatorKeepAnyOrder)
{
    for (const char* names : {"vddio,vbat", "vbat,vddio"}) {
        const Trace trace =
            quick("pv13904py24g-dsi").drop("rail name=vbat").set("rail name=vddio", "name", names);
        EXPECT_TRUE(has(trace.checks(), "sequence.vddio-to-vbat", pass));
        EXPECT_TRUE(has(trace.checks(), "supply.vbat", fail, {"1.8 V"}));
    }
}

TEST(Unseen, ALevelMustGiveTheSameLightAgain)
{
    const auto after = [](const Strings& lines) { return before_look(lit("pt1076104a"), lines).checks(); };
    EXPECT_TRUE(has(after({"level level=13", "level level=13"}), "backlight.kept", pass));
    EXPECT_TRUE(has(after({"level level=13", "pwm period=2000000 high=2000000", "level level=13"}),
                    "backlight.kept", fail, {"100.0 %", "65.0 %"}));
    EXPECT_TRUE(has(after({"level level=off"}), "backlight.power", warn, {"65.0 %"}));
}

TEST(Unseen, WithoutASpecGoodPracticeWarnsOnlyIfItIsBrokenForLong)
{
    const auto with = [](const std::string& line, const std::string& end, int microseconds) {
        return Trace{parse_records(fmt::format("0 rail name=vdd on=0\n0 {}\n{}000 {}\n9000000 spi-end\n",
                                               line, microseconds, end))}
            .judge({})
            .checks;
    };
    for (const auto& [id, start, end] :
         {std::array{"sequence.unpowered", "pin name=reset level=1", "rail name=vdd on=1"},
          {"backlight.before-video", "pwm period=9 high=5", "pwm period=9 high=0"}}) {
        EXPECT_TRUE(has(with(start, end, 101), id, warn));
        EXPECT_EQ(ids_with(with(start, end, 99), warn), "");
    }
}

TEST(Unseen, ReadsThatTheBoardCannotAnswerAreOwnedUpTo)
{
    const Trace trace{parse_records("0 step name=probe\n0 packet type=6 read=3 lost=0 data=04\n")};
    EXPECT_TRUE(has(trace.judge({}).checks, "board.replies", warn, {"panelkit,replies"}));
}

TEST(Unseen, TheTouchSupplyIsJudgedWhereThereIsOne)
{
    EXPECT_TRUE(has(quick("pv13904py24g-dsi").checks(), "supply.touch", skip));
    EXPECT_TRUE(has(quick("pv13904py24g-dsi").insert(1, {"rail name=touch-vcc on=0 uv=1800000"}).checks(),
                    "supply.touch", fail, {"2.8 V"}));
}

} // namespace
} // namespace panelkit::test
