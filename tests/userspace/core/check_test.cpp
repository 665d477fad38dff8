// SPDX-License-Identifier: MIT
#include "check/writers.h"
#include "harness/checks.h"

#include <cmath>

namespace panelkit::test
{
namespace
{

Check judge_clock(double mhz, Basis basis = Basis::Datasheet)
{
    return judge("timing.clock", "clock", Frequency::from_mhz(mhz),
                 {52e6, 65e6, 71e6, units::mhz, {basis, "DS §7"}}, "fix it");
}

} // namespace

TEST(Judge, BoundsAreInclusiveAndSharp)
{
    EXPECT_EQ(judge_clock(52).status, Status::Pass);
    EXPECT_EQ(judge_clock(71).status, Status::Pass);
    EXPECT_EQ(judge_clock(51.999999).status, Status::Fail);
    EXPECT_EQ(judge_clock(NAN).status, Status::Fail);
    EXPECT_EQ(judge_clock(71.000001).message,
              "clock is 71.000001 MHz, above the maximum of 71 MHz (DS §7); fix it");
}

TEST(Judge, OnlyAnAssumedLimitWarns)
{
    EXPECT_EQ(judge_clock(80, Basis::Reference).status, Status::Fail);
    EXPECT_TRUE(has({judge_clock(80, Basis::Assumed)}, "timing.clock", Status::Warn, {"assumed: DS §7"}));
}

TEST(Judge, NeverPassesWithoutABoundOrAcrossDimensions)
{
    EXPECT_EQ(judge("bus.te", "x", 5, {.typ = 5}).status, Status::Skip);
    EXPECT_TRUE(refuses([] { judge("bus.te", "x", Voltage{3}, {.min = 1, .unit = units::ms}); },
                        {"cannot be compared"}));
}

TEST(Verdict, GivesTheExitCodes)
{
    const Check pass = passed("bus.te", ""), warn = warned("bus.te", ""), fail = failed("bus.te", ""),
                skip = skipped("bus.te", "");
    const auto code = [](const Checks& checks, bool strict) { return exit_code(verdict_of(checks, strict)); };
    EXPECT_EQ(code({pass, skip}, true), 0);
    EXPECT_EQ(code({pass, warn}, false), 0);
    EXPECT_EQ(code({pass, warn}, true), 1);
    EXPECT_EQ(code({pass, fail, inconclusive("bus.te", "")}, false), 1);
    EXPECT_EQ(code({}, false), 2);
    EXPECT_EQ(code({skip}, false), 2);
    EXPECT_EQ(code({pass, warn, inconclusive("bus.te", "")}, false), 2);
}

TEST(Writers, JsonHasTheContractsFields)
{
    EXPECT_TRUE(mentions(write_json({judge_clock(74.25)}, false, Json::object().set("panel", "p")),
                         {R"("schema": 1)", R"("verdict": "fail")", R"("panel": "p")", R"("value": 74.25,)",
                          R"("min": 52,)", R"("max": 71,)", R"("unit": "MHz")", R"("basis": "datasheet")",
                          R"("source": "DS §7")"}));
}

TEST(Writers, JunitHasASuiteForEachBoardAndEscapes)
{
    Checks checks = {failed("bus.te", "<b>&"), warned("bus.dc", "w"), skipped("bus.dma", "s")};
    checks[0].board = "one";
    checks[1].board = checks[2].board = "two";
    EXPECT_TRUE(mentions(write_junit(checks, false, "x"),
                         {R"(name="one" tests="1" failures="1")", "&lt;b&gt;&amp;",
                          R"(name="two" tests="2" failures="0" errors="0" skipped="1")"}));
    EXPECT_TRUE(mentions(write_junit(checks, true, "x"), {R"(name="two" tests="2" failures="1")"}));
}

TEST(Writers, AnUncheckedRunIsNotGreenInCi)
{
    EXPECT_TRUE(mentions(write_junit({skipped("bus.te", "")}, false, "x"), {"errors=\"1\""}));
    EXPECT_TRUE(mentions(write_tap({}, false), {"1..1\nnot ok 1"}));
    EXPECT_TRUE(mentions(write_tap({passed("bus.te", ""), inconclusive("bus.dc", "noisy")}, false),
                         {"not ok 2 - bus.dc: noisy"}));
}

TEST(Writers, AMessageCannotForgeTap)
{
    EXPECT_EQ(write_tap({failed("bus.te", "x # SKIP\nok 2")}, false),
              "TAP version 13\n1..1\nnot ok 1 - bus.te: x \\# SKIP\\\\x0aok 2\n");
}

TEST(Writers, TextIsColouredOnlyOnRequest)
{
    EXPECT_EQ(write_text({warned("bus.te", "m")}, {.strict = true}),
              "  warn  bus.te  m\nfail: 1 warned (--strict)\n");
    EXPECT_TRUE(mentions(write_text({failed("bus.te", "m")}, {.colour = true}), {"\033[1;31mfail"}));
}

} // namespace panelkit::test
