// SPDX-License-Identifier: MIT
// The DCS model and its ports, on edits of real traces.
#include "harness/traces.h"

namespace panelkit::test
{
namespace
{

Trace dsi()
{
    return Trace::stored("pv13904py24g-dsi").until_first_light();
}

Trace spi()
{
    return Trace::stored("pv035hv-spi4").until_first_light();
}

testing::AssertionResult shows_wrong(const Trace& trace, const std::string& word)
{
    return has(trace.checks(), "picture.first-light", fail, {word});
}

TEST(Controller, AWrongOffsetShowsOnTheGlass)
{
    const Trace trace = dsi().set("packet data=2A000E01D3", "data", "2A000001C5");
    EXPECT_TRUE(has(trace.checks(), "bus.init", fail, {"2A 00 0E 01 D3"}));
    EXPECT_TRUE(shows_wrong(trace, "pixels are wrong"));
}

TEST(Controller, AShortPacketHoldsOneParameter)
{
    const Checks checks = dsi().set("packet type=57", "type", "21").checks();
    EXPECT_TRUE(has(checks, "bus.packet", fail, {"2Ah", "39h"}));
    EXPECT_TRUE(has(checks, "bus.length", fail, {"1 parameters and takes 4"}));
}

TEST(Controller, CommandsOnAnotherPageDoNothing)
{
    EXPECT_TRUE(shows_wrong(dsi().drop("packet data=FE00"), "asleep"));
}

TEST(Controller, EachStateDarkensTheGlass)
{
    EXPECT_TRUE(shows_wrong(dsi().drop("packet data=29"), "display is off"));
    EXPECT_TRUE(shows_wrong(dsi().set("packet data=51FF", "data", "5100"), "brightness is 0"));
    EXPECT_TRUE(shows_wrong(spi().drop("spi data=11"), "asleep"));
    EXPECT_TRUE(shows_wrong(spi().drop("rail name=vci on=1"), "vci is off"));
}

TEST(Controller, OnlyAResetLeavesDeepStandby)
{
    Trace trace = dsi();
    trace.insert(trace.find("packet data=FE07"), {"packet type=21 read=0 lost=0 data=4F01"});
    EXPECT_TRUE(has(trace.checks(), "sequence.standby", fail, {"FEh", "lost"}));
    EXPECT_TRUE(shows_wrong(trace, "deep standby"));
}

TEST(Controller, ForgetsItsMemoryWithItsPower)
{
    Trace trace = Trace::stored("pv13904py24g-dsi");
    const size_t frame = trace.find("frame", trace.find("step name=suspend"));
    trace.records.erase(trace.records.begin() + ptrdiff_t(frame));
    EXPECT_TRUE(has(trace.checks(), "picture.resume", fail));
}

TEST(Controller, IdleModeMustBeWhatWasAskedFor)
{
    const Trace trace = Trace::stored("pv13904py24g-dsi");
    EXPECT_TRUE(has(Trace(trace).drop("packet data=39").checks(), "sequence.idle", fail, {"did not arrive"}));
    EXPECT_TRUE(has(Trace(trace).set("look name=idle", "state", "normal").checks(), "sequence.idle", fail,
                    {"unasked"}));
}

TEST(Controller, AddressModeAndInversionShow)
{
    EXPECT_TRUE(shows_wrong(spi().set("spi data=48", "data", "40"), "red and blue are swapped"));
    EXPECT_TRUE(shows_wrong(spi().set("spi data=48", "data", "08"), "mirrored left to right"));
    EXPECT_TRUE(shows_wrong(spi().set("spi data=48", "data", "C8"), "mirrored top to bottom"));
    EXPECT_TRUE(shows_wrong(spi().drop("spi data=21"), "inverted"));
    EXPECT_TRUE(has(spi().set("spi data=48", "data", "68").checks(), "bus.window", fail, {"480x320"}));
}

TEST(Controller, TheHostAndTheControllerMustAgreeOnTheFormat)
{
    const Trace trace = dsi().set("packet data=3A77", "data", "3A75");
    EXPECT_TRUE(has(trace.checks(), "format.pixel", fail, {"sends rgb888", "selects rgb565"}));
    EXPECT_TRUE(shows_wrong(trace, "pixels are wrong"));

    const Trace rgb =
        Trace::stored("pv035hv-rgb18").until_first_light().set("video on=1", "format", "rgb565");
    EXPECT_TRUE(has(rgb.checks(), "format.pixel", fail, {"RGB port"}));
    EXPECT_TRUE(shows_wrong(rgb, "pixels are wrong"));

    EXPECT_TRUE(has(Trace::stored("pv035hv-8080-18")
                        .until_first_light()
                        .set("parallel data=66000000", "data", "55000000")
                        .checks(),
                    "format.pixel", fail, {"18-bit bus"}));
}

TEST(Controller, CommandsIntoResetOrNoPowerAreLost)
{
    EXPECT_TRUE(
        has(spi().drop("pin name=reset level=1").checks(), "sequence.reset", fail, {"held in reset"}));
    EXPECT_TRUE(has(dsi().drop("rail name=vbat on=1").checks(), "sequence.unpowered", fail, {"vbat is off"}));
}

TEST(Controller, AResetOutOfSleepCountsFromItsReleaseAndMayBeSoft)
{
    const auto power_off_after = [](const Strings& before, const Strings& after) {
        Trace trace = spi();
        const GuestTime now = trace.records.back().time;
        trace.insert(trace.records.size() - 1, before).records.back().time += std::chrono::seconds(1);
        trace.insert(trace.records.size() - 1, after)
            .insert(trace.records.size() - 1, {"rail name=vci on=0"});
        EXPECT_GT(trace.records.back().time, now);
        return find_check(trace.checks(), id_of("sequence.reset-to-vci-off"))->status;
    };
    EXPECT_EQ(power_off_after({"pin name=reset level=0"}, {}), Status::Pass);
    EXPECT_EQ(power_off_after({"pin name=reset level=0"}, {"pin name=reset level=1"}), fail);
    EXPECT_EQ(
        power_off_after({}, {"pin name=dc level=0", "spi hz=1 mode=0 bits=8 selected=1 read=0 data=01"}),
        fail);
}

TEST(Controller, BrightnessHasTheLengthThatTheSpecGives)
{
    const Trace trace = dsi().set("packet data=51FF", "type", "57").set("packet data=51FF", "data", "510FFF");
    EXPECT_TRUE(has(trace.checks(), "bus.length", fail, {"51h"}));
    Spec spec = trace.spec();
    spec.controller->brightness_bytes = 2;
    spec.controller->init.clear();
    EXPECT_TRUE(has(trace.judge(spec).checks, "bus.length", Status::Pass));
    EXPECT_TRUE(has(trace.judge(spec).checks, "picture.first-light", Status::Skip, {"was sent right"}));
}

TEST(DsiPort, JudgesTheLink)
{
    EXPECT_TRUE(has(dsi().set("packet data=11", "lost", "1").checks(), "bus.lost", fail,
                    {"11h (sleep out)", "lost"}));
    EXPECT_TRUE(has(dsi().set("dsi on=1", "rate", "290000000").checks(), "bus.bandwidth", fail, {"296.8"}));
    EXPECT_TRUE(has(dsi().set("video on=1", "output", "dsi-video").checks(), "bus.mode", fail));
    Trace trace = dsi();
    EXPECT_TRUE(has(trace.insert(trace.find("frame"), {"te-timeout"}).checks(), "bus.te", fail));
}

TEST(DsiPort, AnUnknownModuleThatWasToldToSleepIsDark)
{
    Trace trace = dsi();
    trace.set("look", "pattern", "dark");
    EXPECT_TRUE(has(trace.judge({}).checks, "picture.first-light", fail));
    trace.insert(trace.find("look"), {"packet type=5 read=0 lost=0 data=10"});
    EXPECT_TRUE(has(trace.judge({}).checks, "picture.first-light", Status::Pass, {"told to sleep"}));

    trace.insert(trace.find("look"), {"dsi on=0", "dsi on=1 lanes=1 rate=1"});
    EXPECT_TRUE(has(trace.judge({}).checks, "picture.first-light", Status::Pass, {"told to sleep"}));
    trace.insert(trace.find("look"), {"rail name=vbat on=0", "rail name=vddio on=0", "rail name=vddio on=1"});
    EXPECT_TRUE(has(trace.judge({}).checks, "picture.first-light", fail));
}

TEST(Ports, TheStrapsDecideHowTheWiresAreRead)
{
    // Read with the wrong number of lines, a frame's words are commands. A few of those are enough.
    const auto shortened = [](Trace trace) {
        for (Record& record : trace.records)
            if (record.kind == "spi")
                record.payload.resize(std::min<size_t>(record.payload.size(), 900));
        return trace;
    };
    Trace three_line = shortened(spi().set("pin name=im1", "level", "0"));
    EXPECT_TRUE(has(three_line.checks(), "bus.interface", fail, {"3-line"}));
    EXPECT_TRUE(shows_wrong(three_line, "dark"));

    EXPECT_TRUE(has(spi().set("pin name=im2", "level", "0").checks(), "bus.interface", fail, {"8080-8"}));
    EXPECT_TRUE(has(
        shortened(Trace::stored("pv035hv-spi3-8bit").until_first_light().set("pin name=im1", "level", "1"))
            .checks(),
        "bus.interface", fail, {"nothing drives its dc"}));
    EXPECT_TRUE(
        has(Trace::stored("pv035hv-8080-18").until_first_light().set("pin name=im1", "level", "1").checks(),
            "bus.interface", fail, {"8080-16"}));
    const Trace undefined = spi().set("pin name=im0", "level", "0");
    EXPECT_TRUE(has(undefined.checks(), "bus.interface", fail, {"nothing defined", "110"}));
    EXPECT_TRUE(shows_wrong(undefined, "dark"));
    EXPECT_TRUE(has(Trace::stored("pv035hv-8080-18").until_first_light().drop("pin name=im1").checks(),
                    "bus.interface", fail, {"0z0"}));
    EXPECT_TRUE(shows_wrong(spi().set("spi", "selected", "0"), "asleep"));
}

TEST(Ports, SixteenBitSpiWordsGoHighByteFirst)
{
    Trace trace = Trace::stored("pv13904py24g-spi").until_first_light();
    for (Record& record : trace.records)
        if (record.kind == "spi" && record.payload.size() > 100)
            record.set("bits", record.text("bits") == "8" ? "16" : "8");
    EXPECT_TRUE(shows_wrong(trace, "pixels are wrong"));
}

} // namespace
} // namespace panelkit::test
