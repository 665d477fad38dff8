// SPDX-License-Identifier: MIT
// The list of checks, and how findings are placed and linked to their causes.
#include "check/causes.h"
#include "check/waiver.h"
#include "check/writers.h"
#include "harness/checks.h"
#include "spec/catalog.h"
#include "timing/mode_checks.h"
#include "timing/modeline.h"

#include <set>

namespace panelkit::test
{
namespace
{

Checks check_lvds(const std::string& modeline)
{
    Checks checks = check_mode(find_spec("atm1010l1"), parse_modeline(modeline));
    link_causes(checks);
    return checks;
}

Check with_symptom(std::string_view id, Symptom symptom)
{
    Check check = failed(id_of(id), "wrong");
    check.symptom = symptom;
    return check;
}

TEST(Catalogue, DeclaresEachIdOnceAndInWholeSentences)
{
    std::set<std::string_view> ids;
    for (const CheckKind& kind : check_kinds()) {
        EXPECT_TRUE(ids.insert(kind.id).second) << kind.id;
        EXPECT_TRUE(kind.meaning.ends_with('.')) << kind.id;
        EXPECT_TRUE(kind.cure.empty() || kind.cure.ends_with('.')) << kind.id;
    }
    for (const CheckKind& kind : check_kinds())
        EXPECT_TRUE(kind.follows.empty() || ids.contains(kind.follows)) << kind.id;
}

TEST(Catalogue, AMemberOfAFamilyTakesTheClosestEntry)
{
    EXPECT_EQ(CheckId("supply.*").with("vcc").text(), "supply.vcc");
    EXPECT_TRUE(CheckId("supply.*").with("vcc").is_of("supply.*"));
    EXPECT_EQ(CheckId("supply.*").with("off").kind().id, "supply.off");
    EXPECT_EQ(id_of("bus.lane-rate-rgb565").kind().id, "bus.lane-rate-*");
    EXPECT_FALSE(find_check_id("kernel.other"));
    EXPECT_FALSE(find_check_id("clock"));
}

TEST(Causes, ARefreshFollowsAClockThatIsOffTheSameWay)
{
    const Checks fast = check_lvds("92.4 1280 1352 1372 1440 800 815 825 838");
    EXPECT_EQ(find_check(fast, "timing.refresh")->cause, CheckId("timing.clock"));
    EXPECT_FALSE(find_check(fast, "timing.clock")->cause);
    EXPECT_EQ(find_check(fast, "timing.clock")->cure, "clock-frequency = <72400000>;");

    const Checks slow = check_lvds("92.4 1280 2352 2372 2440 800 815 825 838");
    EXPECT_TRUE(is_broken(*find_check(slow, "timing.refresh")));
    EXPECT_FALSE(find_check(slow, "timing.refresh")->cause);
}

TEST(Causes, ATotalIsBlamedOnThePorchThatIsOff)
{
    const Checks checks = check_lvds("72.4 1280 1352 1372 1540 800 815 825 838");
    EXPECT_EQ(find_check(checks, "timing.hback-porch")->cure, "hback-porch = <68>;");
    EXPECT_TRUE(is_broken(*find_check(checks, "timing.htotal")));
    EXPECT_EQ(find_check(checks, "timing.htotal")->subject.property, "hback-porch");
    EXPECT_EQ(find_check(checks, "timing.htotal")->cure, "");
}

TEST(Causes, OneWrongPorchIsOneCauseAndItsCureIsTheTypicalValue)
{
    Checks checks = check_lvds("72.4 1280 1352 1372 1540 800 815 825 838");
    std::erase_if(checks, [](const Check& check) { return !is_broken(check); });
    EXPECT_TRUE(find_check(checks, "timing.refresh"));
    ASSERT_EQ(group_by_cause(checks).size(), 1U);
    EXPECT_EQ(group_by_cause(checks)[0].check->id, CheckId("timing.hback-porch"));

    EXPECT_EQ(find_check(check_lvds("72.4 1280 1480 1500 1568 800 815 825 838"), "timing.hfront-porch")->cure,
              "hfront-porch = <72>;");
    EXPECT_EQ(find_check(check_lvds("72.4 1280 1352 1412 1480 800 815 825 838"), "timing.hback-porch")->cure,
              "");
    EXPECT_EQ(find_check(check_lvds("72.4 1024 1096 1116 1184 800 815 825 838"), "timing.resolution")->cure,
              "hactive = <1280>;");
}

TEST(Causes, NeverComeAfterTheirConsequences)
{
    Checks checks = {failed("bus.lost", ""), with_symptom("picture.a", Dark),
                     with_symptom("picture.b", Garbled)};
    checks[0].time = Seconds(2);
    checks[1].time = Seconds(1);
    checks[2].time = Seconds(3);
    link_causes(checks);
    EXPECT_FALSE(checks[1].cause);
    EXPECT_EQ(checks[2].cause, CheckId("bus.lost"));
}

TEST(Causes, ComeFirstWithTheirConsequencesInOneLine)
{
    Checks checks = {with_symptom("driver.first-light", Stopped), failed(id_of("host.lanes"), "too many"),
                     with_symptom("picture.a", Dark), with_symptom("picture.b", Turned)};
    link_causes(checks);
    EXPECT_EQ(write_text(checks, {}), "  fail  host.lanes          too many\n"
                                      "        as a result, driver.first-light, picture.a fail\n"
                                      "  fail  picture.b           wrong\n"
                                      "fail: 4 failed\n");
}

TEST(Causes, DoNotReachAnotherBoardNorHideBehindAWarningOrAWaiver)
{
    Checks checks = {failed("bus.lost", ""), warned("bus.channel", ""), with_symptom("picture.a", Dark)};
    checks[0].board = "other";
    link_causes(checks);
    EXPECT_FALSE(checks[2].cause);

    checks[0].board = "";
    link_causes(checks);
    EXPECT_EQ(group_by_cause(checks).size(), 2U);
    waive(checks, {{.id = "bus.lost", .reason = "known"}});
    EXPECT_EQ(group_by_cause(checks).size(), 3U);
    EXPECT_EQ(verdict_of(checks, false), Verdict::Fail);
}

TEST(Locations, AreInEveryFormAndStayText)
{
    Check check = judge_rule("bus.te", false, "late", {Basis::Datasheet, "§1", Location{"x.toml", 9}});
    EXPECT_EQ(location_of(check), (Location{"x.toml", 9}));
    check.location = {"a<b>\033.c", 3};
    check.subject = {.node = "/panel", .property = "rotation"};
    check.cure = "rotation = <90>;";
    EXPECT_TRUE(write_text({check}, {}).starts_with("a<b>\\x1b.c:3: fail  bus.te  late (§1)\n"));
    EXPECT_TRUE(mentions(write_text({check}, {}), {"/panel: rotation = <90>;\n", "\nx.toml:9: note: "}));
    EXPECT_TRUE(mentions(write_junit({check}, false, "s"), {R"(file="a&lt;b&gt;\x1b.c" line="3")",
                                                            "rotation = &lt;90&gt;;", "x.toml:9: note"}));
    EXPECT_TRUE(mentions(write_tap({check}, false), {".c:3: late"}));
    EXPECT_TRUE(mentions(write_json({check}, false),
                         {R"("location": {)", R"("line": 3)", R"("line": 9)", R"("node": "/panel")"}));

    check.subject.node.clear();
    EXPECT_FALSE(mentions(write_text({check}, {}) + write_json({check}, false), {"<90>"}));

    check.status = Status::Pass;
    EXPECT_FALSE(mentions(write_json({check}, false), {"location"}));
    EXPECT_FALSE(mentions(write_text({check}, {}), {":3:"}));
}

TEST(Messages, DecideNothing)
{
    Checks checks = {failed("bus.te", "x; not waived: y")};
    waive(checks, {{.id = "bus.te", .reason = "known"}});
    EXPECT_EQ(verdict_of(checks, false), Verdict::Warn);
}

} // namespace
} // namespace panelkit::test
