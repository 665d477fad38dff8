// SPDX-License-Identifier: MIT
#include "check/waiver.h"
#include "check/writers.h"
#include "harness/checks.h"

namespace panelkit::test
{
namespace
{

Check clock_at(double mhz, const std::string& board = "")
{
    Check check = judge("timing.clock", "clock", Frequency::from_mhz(mhz), {52e6, 65e6, 71e6, units::mhz});
    check.board = board;
    return check;
}

Waivers waiver(const std::string& lines, const std::string& id = "timing.clock")
{
    return parse_waivers("[[waive]]\nid = '" + id + "'\nreason = 'agreed <by> #7'\n" + lines, "w.toml");
}

Checks judged(Checks checks, const Waivers& waivers, const RunExtent& extent = {})
{
    waive(checks, waivers);
    report_unused(checks, waivers, extent);
    return checks;
}

int code(const Checks& checks, const Waivers& waivers)
{
    return exit_code(verdict_of(judged(checks, waivers), true));
}

} // namespace

TEST(Waiver, HoldsOnlyWithinItsBound)
{
    for (const char* bound : {"max = '74.25 MHz'", "max = '74250kHz'", "min = '72 MHz'\nmax = '74,25 MHz'"}) {
        EXPECT_EQ(code({clock_at(74.25)}, waiver(bound)), 0) << bound;
        EXPECT_EQ(code({clock_at(74.2501)}, waiver(bound)), 1) << bound;
        EXPECT_EQ(code({clock_at(40)}, waiver(bound)), 1) << bound;
        EXPECT_EQ(code({clock_at(74.25), failed("bus.te", "")}, waiver(bound)), 1) << bound;
    }
    EXPECT_EQ(code({clock_at(50)}, waiver("min = '50 MHz'")), 0);
    EXPECT_EQ(code({judge("bus.te", "", {9, units::pixels}, {.max = 8, .unit = units::pixels})},
                   waiver("max = 9", "bus.te")),
              0);
    EXPECT_EQ(code({warned("bus.te", "")}, waiver("", "bus.te")), 0);
    EXPECT_EQ(code({failed("bus.te", "")}, waiver("max = 1", "bus.te")), 1);
}

TEST(Waiver, OfABoardCoversItOnEachHost)
{
    EXPECT_EQ(code({clock_at(72, "a@tidss")}, waiver("max = '72 MHz'\nboard = 'a'")), 0);
    EXPECT_EQ(code({clock_at(72, "ab@tidss")}, waiver("max = '72 MHz'\nboard = 'a'")), 1);
    EXPECT_EQ(code({clock_at(72, "a@tidss")}, waiver("max = '72 MHz'\nboard = 'a@imx-ldb'")), 1);
}

TEST(Waiver, OfANominalValueNeedsOnlyTheSideThatIsPassed)
{
    Check check = clock_at(72);
    check.min = check.max = std::nullopt;
    EXPECT_EQ(code({check}, waiver("max = '72 MHz'")), 0);
    EXPECT_EQ(code({check}, waiver("min = '60 MHz'")), 1);
}

TEST(Waiver, ThatFallsShortGivesTheLineToWrite)
{
    for (const char* bound : {"", "max = '72 MHz'", "max = 80", "max = '80 ms'", "min = '40 MHz'"}) {
        const Checks checks = judged({clock_at(74.250012)}, waiver(bound));
        EXPECT_TRUE(has(checks, "timing.clock", Status::Fail, {"not waived", "max = \"74.2501 MHz\""}))
            << bound;
        EXPECT_EQ(checks.size(), 1U);
    }
    for (const char* bound : {"max = 80", "max = '80 ms'"})
        EXPECT_TRUE(has(judged({clock_at(74.25)}, waiver(bound)), "timing.clock", Status::Fail,
                        {"a unit that fits"}));
    EXPECT_TRUE(has(judged({clock_at(40.99999)}, waiver("")), "timing.clock", Status::Fail,
                    {"min = \"40.9999 MHz\""}));
}

TEST(Waiver, MustCoverEveryTimeThatTheLimitWasBroken)
{
    const auto with = [](const Check& later) {
        Check check = clock_at(72);
        absorb(check, later);
        return code({check}, waiver("max = '75 MHz'"));
    };
    EXPECT_EQ(with(clock_at(75)), 0);
    EXPECT_EQ(with(clock_at(60)), 0);
    EXPECT_EQ(with(clock_at(76)), 1);
    EXPECT_EQ(with(clock_at(40)), 1);
    EXPECT_EQ(with(failed("timing.clock", "")), 1);
    EXPECT_EQ(with(inconclusive("timing.clock", "")), 1);
}

TEST(Waiver, NeverMakesAPassOfAnUnfinishedRun)
{
    for (const char* id : {"trace.complete", "driver.suspend", "run.error"})
        EXPECT_EQ(code({passed("bus.te", ""), failed(id_of(id), "")}, waiver("", id)), 1) << id;
    EXPECT_EQ(code({passed("bus.te", ""), inconclusive("bus.dc", "")}, waiver("", "bus.dc")), 2);
    EXPECT_EQ(verdict_of(judged({skipped("bus.te", "")}, waiver("")), false), Verdict::Unchecked);
}

TEST(Waiver, WarnsIfUnusedUnlessWhatWasLeftOutMayNeedIt)
{
    const auto status = [](const Waivers& waivers, const RunExtent& extent) {
        return judged({clock_at(60, "one")}, waivers, extent).at(1).status;
    };
    EXPECT_EQ(status(waiver(""), {}), Status::Warn);
    EXPECT_EQ(status(waiver(""), {.shard = true}), Status::Skip);
    EXPECT_EQ(status(waiver("board = 'one'"), {.shard = true}), Status::Warn);
    EXPECT_EQ(status(waiver("board = 'two'"), {}), Status::Skip);
    EXPECT_EQ(status(waiver("board = 'two'"), {.every_board = true}), Status::Warn);
    EXPECT_EQ(status(waiver(""), {.every_step = false}), Status::Warn);
    EXPECT_EQ(status(waiver("", "picture.resume"), {.every_step = false}), Status::Skip);
    EXPECT_TRUE(has(judged({clock_at(80)}, waiver("", "timing.clok")), "waiver.unused", Status::Warn,
                    {"mean 'timing.clock'"}));
    EXPECT_EQ(code({clock_at(72, "one")}, waiver("max = '72 MHz'\nboard = ['One', 'two']")), 0);
    EXPECT_EQ(code({clock_at(72, "one")}, waiver("max = '72 MHz'\nboard = 'two'")), 1);
}

TEST(Waiver, ShowsInEveryForm)
{
    const Checks checks = judged({clock_at(72, "one"), clock_at(60, "two")}, waiver("max = '75 MHz'"));
    const TextStyle quiet{.strict = true, .hide_passes = true};
    for (const std::string& text : {write_text(checks, quiet), write_brief(checks, quiet)})
        EXPECT_TRUE(mentions(text, {"fail  timing.clock", "waived up to 75 MHz: agreed <by> #7",
                                    "warn: 1 passed, 1 waived\n"}));
    EXPECT_TRUE(mentions(write_json(checks, true),
                         {R"("verdict": "warn")", R"("status": "fail")", R"("reason": "agreed <by> #7")"}));
    EXPECT_TRUE(mentions(
        write_junit(checks, true, "x"),
        {R"(name="one" tests="1" failures="0" errors="0" skipped="1")", "[fail, waived", "&lt;by&gt;"}));
    EXPECT_TRUE(mentions(write_tap(checks, true), {"\nok 1 - one timing.clock: waived", "[fail, ", "\\#7"}));
}

TEST(WaiverFile, ReadsTheObviousSpellings)
{
    for (const std::string head :
         {"format = 1\n[[waive]]\nid = 'timing.clock'", "version = 1\n[[waiver]]\ncheck = 'timing.clock'",
          "[waive]\nid = 'timing.clock'", "['timing.clock']", "[timing.clock]", "[waivers.'timing.clock']",
          "[waive.timing.clock]"})
        EXPECT_EQ(code({clock_at(72)}, parse_waivers(head + "\nreason = 'r'\nmax = '72 MHz'", "w")), 0)
            << head;
    EXPECT_TRUE(parse_waivers("# none are left\n", "w").empty());
}

TEST(WaiverFile, AnErrorShowsAnExample)
{
    const std::pair<std::string, const char*> cases[] = {
        {"timing.clock: too fast", "not valid TOML"},
        {"format = 2", "format 1, not 2"},
        {"[[waive]]\nid = 'a.b'", "'reason' is missing"},
        {"[[waive]]\nid = 'a.b'\nreason = ' '", "empty"},
        {"[[waive]]\nreason = 'r'", "'id' is missing"},
        {"[[waive]]\nid = 'timing.*'\nreason = 'r'", "one check"},
        {"[[waive]]\nid = 'a.b'\nreason = 'r'\nmaximum = 1", "w:4: waive[1].maximum: unknown key"},
        {"[[waive]]\nid = 'a.b'\nreason = 'r'\nmax = 'fast'", "not a number"},
        {"[[allow]]\nid = 'a.b'\nreason = 'r'", "w:1: allow"},
    };
    for (const auto& bad : cases)
        EXPECT_TRUE(refuses([&] { parse_waivers(bad.first, "w"); }, {bad.second, "[[waive]]\n    id = "}))
            << bad.first;
}

} // namespace panelkit::test
