// SPDX-License-Identifier: MIT
// The rules that hold for every panel, each broken by one edit of a real trace.
#include "harness/traces.h"
#include "util/error.h"

namespace panelkit::test
{
namespace
{

using namespace std::chrono_literals;

Trace lvds()
{
    return Trace::stored("pt1076104a");
}

Trace quick(const std::string& board = "pt1076104a")
{
    return Trace::stored(board).without_pictures();
}

TEST(Judge, ALostRecordFailsTheRun)
{
    const Trace trace = quick();
    const Spec spec = trace.spec();
    Judge judge(spec);
    for (const Record& record : trace.records)
        judge.apply(parse_event(record));
    const Judgement judgement = judge.finish();
    EXPECT_FALSE(judgement.complete);
    EXPECT_TRUE(has(judgement.checks, "trace.complete", fail, {"were written"}));
}

TEST(Judge, ATraceWithoutAnEndVouchesForNothingAfterIt)
{
    Trace trace = quick();
    trace.records.resize(trace.find("step name=suspend") + 1);
    const Checks checks = trace.checks();
    EXPECT_TRUE(has(checks, "trace.complete", fail, {"died or hung", "step suspend"}));
    EXPECT_EQ(find_check(checks, id_of("driver.suspend")), nullptr);
    EXPECT_EQ(find_check(checks, "kernel.log"), nullptr);
}

TEST(Judge, ATraceInWhichNothingLitIsNoPass)
{
    const Trace trace{parse_records("0 rail name=vdd on=1\n1 end records=1\n")};
    EXPECT_EQ(verdict_of(trace.judge({}).checks, false), Verdict::Unchecked);
}

TEST(Judge, KernelReportsAndFailedStepsFail)
{
    Trace trace = quick();
    trace.insert(trace.find("end"), {"kernel data=4F6F7073", "error step=blank data=6E6F"});
    EXPECT_TRUE(has(trace.checks(), "kernel.log", fail, {"Oops"}));
    EXPECT_TRUE(has(trace.checks(), "driver.blank", fail, {"no"}));
}

TEST(Judge, RefusesWhatItCannotRead)
{
    const std::pair<std::string, std::string> cases[] = {
        {"rial name=vcc on=1", "unknown kind"},
        {"rail name=vcc", "'on'"},
        {"rail name=video on=1", "cannot be called"},
        {"pin name=dc level=2", "from 0 to 1"},
        {"pwm period=5 high=6", "from 0 to 5"},
        {"frame width=1 height=1", "video is off"},
        {"look name=../x", "lower-case"},
        {"vblank sequence=1 time=1", "before any mode"},
        {"mounting degrees=45", "90"},
        {"end records=0\n0 spi-end", "follows the end"},
    };
    for (const auto& item : cases)
        EXPECT_TRUE(refuses([&] { Trace{parse_records("0 " + item.first)}.judge({}); }, {item.second}));
}

TEST(PowerRules, ASignalIntoAnUnpoweredModuleFails)
{
    for (const auto& [line, word] : {std::pair{"pin name=rpfi level=1", "rpfi is driven high"},
                                     std::pair{"pwm period=2000000 high=1000000", "PWM runs"}}) {
        Trace trace = quick();
        trace.insert(trace.find("rail name=vcc on=1"), {line});
        EXPECT_TRUE(has(trace.checks(), "sequence.unpowered", fail, {word, "vcc is off"}));
    }
    Trace trace = quick();
    trace.move_before(trace.find("video on=1"), trace.find("rail name=vcc on=1"));
    EXPECT_TRUE(has(trace.checks(), "sequence.unpowered", fail, {"video is on"}));
}

TEST(PowerRules, ARailLeftOnFailsWhereverItIsLeft)
{
    Trace trace = quick();
    trace.records.erase(trace.records.begin() + ptrdiff_t(trace.find_last("rail name=vi on=0")));
    EXPECT_TRUE(has(trace.checks(), "supply.off", fail, {"vi left on", "shut down"}));

    // Kept while dark is a choice, unless the driver cut it the time before.
    trace = quick();
    const size_t rest = trace.find("rest state=blanked");
    const Strings kept = {"rail name=vi on=1", "rest state=blanked", "rail name=vi on=0"};
    EXPECT_TRUE(
        has(Trace(trace).insert(rest, kept).checks(), "supply.off", Status::Warn, {"vi left on", "blanked"}));
    EXPECT_TRUE(has(trace.insert(rest + 1, kept).checks(), "supply.off", fail));
}

TEST(PowerRules, DeepStandbyHasItsOwnLevels)
{
    Trace trace = quick("pv13904py24g-dsi");
    const size_t low = trace.find("pin name=vci-en level=0", trace.find("step name=standby"));
    trace.records.erase(trace.records.begin() + ptrdiff_t(low));
    EXPECT_TRUE(has(trace.checks(), "supply.standby", fail, {"vci-en is on"}));
}

TEST(Judge, SaysWhenTheUsersDriverWasNotTheOneJudged)
{
    EXPECT_TRUE(has(quick().set("board", "own-modules", "mine").checks(), "driver.module", Status::Warn,
                    {"panel_ptec_pt1076104a", "--driver"}));
}

TEST(Module, AStrapThatNoPictureShowsPassesOnlyAgainstAnIntent)
{
    const Trace trace = quick("ltk080ftnlm29");
    EXPECT_TRUE(has(trace.checks(), "format.cabc", Status::Skip, {"selects off"}));
    EXPECT_TRUE(
        has(Trace(trace).insert(1, {"intent strap=cabc means=off"}).checks(), "format.cabc", Status::Pass));
    EXPECT_TRUE(has(Trace(trace).insert(1, {"intent strap=cabc means=ui"}).checks(), "format.cabc", fail));
    EXPECT_TRUE(
        has(Trace(trace).insert(1, {"intent strap=cbac means=ui"}).checks(), "format.intent", Status::Warn));
}

TEST(PowerRules, ARailThatTheBoardLacksFails)
{
    EXPECT_TRUE(has(quick().drop("rail name=vi").checks(), "supply.vi", fail, {"no rail 'vi'"}));
}

TEST(PowerRules, AGpioMayStandInForARail)
{
    Trace trace = lvds();
    for (Record& record : trace.records)
        if (record.kind == "rail" && record.text("name") == "vcc")
            record = Record{record.time, "pin"}.set("name", "vcc").set("level", record.text("on"));
    const Checks checks = trace.checks();
    EXPECT_TRUE(has(checks, "supply.vcc", Status::Skip, {"no voltage"}));
    EXPECT_TRUE(has(checks, "sequence.t4", Status::Pass));
    EXPECT_EQ(verdict_of(checks, true), Verdict::Pass);
}

TEST(SequenceRules, ADeadlineIsMissedByAnEventThatNeverComes)
{
    Trace trace = quick();
    trace.records.erase(trace.records.begin() + ptrdiff_t(trace.find_last("rail name=vcc on=0")));
    trace.records.back().time += 1s;
    EXPECT_TRUE(has(trace.checks(), "sequence.t3", fail, {"did not come"}));
}

TEST(SequenceRules, AnAlwaysOnRailCannotFollowASwitchedOne)
{
    const Checks checks =
        quick("ltk080ftnlm29").set("rail name=vgh", "on", "1").set("rail name=vgh", "always", "1").checks();
    EXPECT_TRUE(has(checks, "sequence.vgl-to-vgh", Status::Warn, {"always on"}));
}

TEST(SequenceRules, ASolderedPinIsSkippedWithTheReason)
{
    const Checks checks = quick("ltk080ftnlm29").drop("pin name=stbyb").checks();
    EXPECT_TRUE(has(checks, "sequence.vdd-to-stbyb", Status::Skip, {"soldered or left open"}));
    EXPECT_EQ(ids_with(checks, fail), "");
}

TEST(SequenceRules, AnInjectedFaultExcusesOnlyUntilTheDisplayIsOff)
{
    const auto video_first = [](Trace trace, const std::string& step) {
        const size_t start = trace.find(step);
        trace.move_before(trace.find("video on=1", start), trace.find("rail name=vcc on=1", start));
        return ids_with(trace.checks(), fail);
    };
    Trace trace = quick();
    trace.insert(trace.find("step name=blank") + 1, {"fault operation=enable target=vcc"});
    EXPECT_EQ(video_first(trace, "fault"), "");
    EXPECT_EQ(video_first(trace, "rest state=blanked"), "sequence.t2 sequence.unpowered");
    EXPECT_TRUE(has(trace.checks(), "sequence.under-fault", Status::Skip));

    trace.insert(trace.find("rest state=blanked"), {"pin name=rpfi level=1"});
    EXPECT_TRUE(has(trace.checks(), "sequence.unpowered", fail, {"after the injected fault", "rpfi"}));
}

TEST(SequenceRules, FindsTheWaitsThatTheSpecDemands)
{
    const Trace trace = quick("pv13904py24g-dsi");
    const Evidence evidence = trace.judge(trace.spec()).evidence;
    EXPECT_NEAR(evidence.demanded_waits.count(), 0.010 + 0.010 + 0.001 + 0.120, 1e-9);
    EXPECT_GT(evidence.first_light, evidence.demanded_waits);
}

TEST(BacklightRules, TheBacklightMustStayWithinThePicture)
{
    Trace early = quick();
    early.move_before(early.find("video on=1"), early.find("pin name=bl-en level=1") + 1);
    EXPECT_TRUE(has(early.checks(), "backlight.before-video", fail, {"before video", "white flash"}));

    Trace late = quick();
    const size_t blank = late.find("step name=blank");
    late.move_before(late.find("video on=0", blank), blank + 1);
    EXPECT_TRUE(has(late.checks(), "backlight.after-video", fail, {"still on"}));
}

TEST(BacklightRules, BrightnessMustRiseWithTheLevel)
{
    EXPECT_TRUE(has(quick().set("pwm high=2000000", "high", "100000").checks(), "backlight.levels", fail,
                    {"level 16"}));

    Trace flat = quick();
    for (Record& record : flat.records)
        if (record.kind == "pwm" && record.number("high") > 0)
            record.set("high", record.text("period"));
    EXPECT_TRUE(has(flat.checks(), "backlight.levels", fail));

    Trace deaf = quick("pv13904py24g-dsi");
    std::erase_if(deaf.records,
                  [](const Record& r) { return r.payload.size() == 2 && r.payload[0] == 0x51; });
    EXPECT_TRUE(has(deaf.checks(), "backlight.levels", fail));
}

TEST(TimingRules, TheMeasuredRefreshTellsOnAForcedClock)
{
    Trace trace = quick("ltk080ftnlm29");
    Strings vblanks;
    for (int frame = 0; frame < 20; frame++)
        vblanks.push_back(
            fmt::format("vblank sequence={} time={:.0f}", frame, frame * 1344e9 * 806 / 74.25e6));
    const Checks checks = trace.insert(trace.find("mode") + 1, vblanks).checks();
    EXPECT_TRUE(has(checks, "timing.effective-clock", fail, {"68.54 Hz", "74.25 MHz", "71 MHz"}));
    EXPECT_TRUE(has(checks, "timing.mode-match", fail));
}

TEST(TimingRules, NoVblankIsNeverAMeasuredRefresh)
{
    EXPECT_TRUE(
        has(quick("pv035hv-spi4").checks(), "timing.measured-refresh", Status::Skip, {"no real vblank"}));
}

TEST(TimingRules, TheHvTableBindsOnRequest)
{
    const Trace trace = quick("ltk080ftnlm29").set("video on=1", "clock", "53000000");
    EXPECT_TRUE(has(trace.checks(), "timing.hv-clock", Status::Warn));
    EXPECT_TRUE(has(trace.judge(trace.spec(), {SyncMode::Hv}).checks, "timing.hv-clock", fail));
    EXPECT_TRUE(has(quick().set("video on=1", "h", "800,156,8,156").checks(), "timing.resolution", fail));
}

TEST(PictureRules, NameWhatIsWrong)
{
    const auto first_light = [](const Trace& trace, const std::string& word) {
        return has(trace.checks(), "picture.first-light", fail, {word});
    };
    EXPECT_TRUE(first_light(lvds().set("pin name=rpfi", "level", "1"), "upside down"));
    EXPECT_TRUE(first_light(lvds().set("module", "mirrored", "1"), "mirrored left to right"));
    EXPECT_TRUE(first_light(lvds().set("video on=1", "format", "jeida-24"), "pixels are wrong"));
    EXPECT_TRUE(first_light(lvds().set("video on=1", "de", "0"), "DE is inverted"));
    EXPECT_TRUE(first_light(lvds().set("pin name=bl-en", "level", "0"), "bl-en is low"));
    EXPECT_TRUE(first_light(lvds().drop("frame"), "no frame"));
    EXPECT_TRUE(first_light(lvds().insert(1, {"mounting degrees=90"}), "768x1024"));
}

TEST(PictureRules, OneWrongBitFails)
{
    Trace trace = lvds();
    trace.records[trace.find("frame")].payload[4096 * 700 + 4 * 900] ^= 1;
    EXPECT_TRUE(has(trace.checks(), "picture.first-light", fail, {"1 of 786432", "(900, 700)"}));
}

TEST(PictureRules, GlassThatShouldBeDarkMustBe)
{
    Trace trace = lvds();
    trace.insert(trace.find("look") + 1, {"look name=blank pattern=dark"});
    EXPECT_TRUE(has(trace.checks(), "picture.blank", fail, {"still shows"}));
}

TEST(Module, NamesAMappingMismatch)
{
    EXPECT_TRUE(has(quick("atm1010l1").set("video on=1", "format", "jeida-24").checks(), "format.mapping",
                    fail, {"sends jeida-24", "strapped for vesa-24"}));
    EXPECT_TRUE(has(quick().set("video on=1", "format", "jeida-18").checks(), "format.mapping", fail));
    EXPECT_TRUE(has(quick().set("video on=1", "format", "jeida-24").checks(), "format.mapping", Status::Warn,
                    {"assumed"}));
    EXPECT_TRUE(has(quick().set("video on=1", "format", "none").checks(), "format.mapping", fail));
    EXPECT_TRUE(has(quick().set("video on=1", "output", "dpi").checks(), "bus.interface", fail));
}

TEST(Module, ABoardCannotOverruleWhatTheDatasheetSays)
{
    Trace trace =
        quick("atm1010l1").set("video on=1", "format", "jeida-24").set("module", "receiver", "jeida-24");
    EXPECT_TRUE(has(trace.checks(), "format.mapping", fail));
}

TEST(Module, WithoutASpecSaysWhatWasSkipped)
{
    const Checks checks = lvds().judge({}).checks;
    EXPECT_TRUE(has(checks, "sequence.datasheet", Status::Skip, {"--panel"}));
    EXPECT_TRUE(has(checks, "picture.resume", Status::Pass));
    EXPECT_TRUE(has(lvds().set("rail name=vcc", "on", "0").judge({}).checks, "picture.resume", fail));
    EXPECT_EQ(verdict_of(Trace::stored("pv035hv-spi4").judge({}).checks, false), Verdict::Unchecked);
}

} // namespace
} // namespace panelkit::test
