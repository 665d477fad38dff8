// SPDX-License-Identifier: MIT
#include "harness/checks.h"
#include "spec/catalog.h"
#include "timing/mode_checks.h"
#include "timing/modeline.h"

namespace panelkit::test
{
namespace
{

constexpr Axis atm_h{1280, 72, 20, 68}, atm_v{800, 15, 10, 13};
constexpr Axis xga_h{1024, 160, 20, 140}, xga_v{768, 15, 10, 13};

Checks check(const char* panel, double mhz, Axis h, Axis v, const ModeContext& context = {})
{
    return check_mode(find_spec(panel), Videomode::from_axes(Frequency::from_mhz(mhz), h, v), context);
}

} // namespace

TEST(ModeChecks, TypicalModesPassStrictly)
{
    EXPECT_EQ(verdict_of(check("atm1010l1", 72.4, atm_h, atm_v), true), Verdict::Pass);
    EXPECT_EQ(verdict_of(check("ltk080ftnlm29", 65, xga_h, xga_v), true), Verdict::Pass);
    const Checks pt = check("pt1076104a", 65, xga_h, xga_v);
    EXPECT_EQ(verdict_of(pt, true), Verdict::Pass);
    EXPECT_TRUE(has(pt, "timing.de-only", Status::Skip, {"held low"}));
}

TEST(ModeChecks, EachRowFailsJustOutsideItsLimit)
{
    const std::tuple<double, Axis, Axis, const char*> cases[] = {
        {66.3, {1280, 12, 2, 86}, {800, 1, 2, 21}, ""},
        {78.9, {1280, 132, 40, 48}, {800, 49, 20, 3}, ""},
        {66.299, atm_h, atm_v, "timing.clock"},
        {78.901, atm_h, atm_v, "timing.clock"},
        {72.4, {1280, 11, 20, 68}, atm_v, "timing.htotal timing.hfront-porch"},
        {72.4, {1280, 133, 20, 68}, atm_v, "timing.htotal timing.hfront-porch"},
        {72.4, {1280, 72, 1, 87}, atm_v, "timing.hsync-len"},
        {72.4, {1280, 72, 41, 47}, atm_v, "timing.hsync-len"},
        {72.4, {1280, 72, 20, 67}, atm_v, "timing.hback-porch"},
        {72.4, atm_h, {800, 0, 10, 13}, "timing.vtotal timing.vfront-porch"},
        {72.4, atm_h, {800, 50, 10, 13}, "timing.vtotal timing.vfront-porch"},
        {72.4, atm_h, {800, 15, 1, 22}, "timing.vsync-len"},
        {72.4, atm_h, {800, 15, 21, 2}, "timing.vsync-len"},
        {72.4, atm_h, {800, 15, 10, 14}, "timing.vback-porch"},
        {72.4, atm_h, {799, 15, 10, 13}, "timing.resolution"},
    };
    for (const auto& [mhz, h, v, failures] : cases)
        EXPECT_EQ(ids_with(check("atm1010l1", mhz, h, v), Status::Fail), failures);
}

TEST(ModeChecks, AClockInTheWrongUnitIsRecognised)
{
    EXPECT_TRUE(has(check("atm1010l1", 0.0724, atm_h, atm_v), "timing.clock", Status::Fail,
                    {"looks like kHz", "<72400000>"}));
    EXPECT_TRUE(
        has(check("atm1010l1", 72e-6, atm_h, atm_v), "timing.clock", Status::Fail, {"looks like MHz"}));
    EXPECT_TRUE(has(check("atm1010l1", 72400, atm_h, atm_v), "timing.clock", Status::Fail, {"1000 times"}));
    // This panel's datasheet has no lowest clock.
    EXPECT_TRUE(has(check("pv035hv", 0.0125, {320, 3, 3, 3}, {480, 2, 1, 2}), "timing.frame-rate",
                    Status::Fail, {"kHz"}));
}

TEST(ModeChecks, ACopiedBackPorchGetsTheRightValue)
{
    EXPECT_TRUE(has(check("atm1010l1", 72.4, {1280, 72, 20, 88}, atm_v), "timing.hback-porch", Status::Fail,
                    {"108 px, not 88", "write 68"}));
}

TEST(ModeChecks, BetweenRowsThatDisagreeIsAWarning)
{
    const auto pt = [](int total) {
        return check("pt1076104a", 55, {1024, total - 1024 - 40, 20, 20}, xga_v);
    };
    EXPECT_EQ(ids_with(pt(1099), Status::Fail), "timing.htotal timing.hblank");
    EXPECT_TRUE(has(pt(1100), "timing.htotal", Status::Warn, {"disagree"}));
    EXPECT_TRUE(has(pt(1104), "timing.htotal", Status::Pass));

    const auto ltk = [](int total) {
        return check("ltk080ftnlm29", 65, {1024, total - 1024 - 160, 20, 140}, xga_v);
    };
    EXPECT_TRUE(has(ltk(1400), "timing.hblank", Status::Pass));
    EXPECT_TRUE(has(ltk(1600), "timing.hblank", Status::Warn, {"disagree"}));
    EXPECT_EQ(ids_with(ltk(1601), Status::Fail), "timing.htotal timing.hblank");
    EXPECT_EQ(ids_with(check("ltk080ftnlm29", 65, xga_h, {768, 55, 10, 13}), Status::Fail),
              "timing.vtotal timing.vblank");
}

TEST(ModeChecks, TheHvTableBindsOnlyOnRequest)
{
    const Axis h{1024, 8, 141, 20}, v{768, 0, 21, 1};
    const char* all =
        "timing.hv-clock timing.hv-htotal timing.hv-hfront-porch timing.hv-hsync-len timing.hv-hback-porch "
        "timing.hv-vtotal timing.hv-vfront-porch timing.hv-vsync-len timing.hv-vback-porch";
    EXPECT_EQ(ids_with(check("ltk080ftnlm29", 71, h, v), Status::Warn), all);
    EXPECT_EQ(ids_with(check("ltk080ftnlm29", 71, h, v), Status::Fail), "");
    EXPECT_EQ(ids_with(check("ltk080ftnlm29", 71, h, v, {SyncMode::Hv}), Status::Fail), all);
}

TEST(ModeChecks, ANominalRefreshWarnsAndARangeFails)
{
    EXPECT_TRUE(has(check("atm1010l1", 73.1, atm_h, atm_v), "timing.refresh", Status::Pass));
    EXPECT_TRUE(
        has(check("atm1010l1", 73.2, atm_h, atm_v), "timing.refresh", Status::Warn, {"nominal 60 Hz"}));
    const TimingSpec ranged{.refresh = Limit{55, 60, 65, units::hz}};
    EXPECT_EQ(check_refresh_rate("timing.refresh", "", Frequency::from_hz(64), ranged).status, Status::Pass);
    EXPECT_EQ(check_refresh_rate("timing.refresh", "", Frequency::from_hz(66), ranged).status, Status::Fail);
}

TEST(ModeChecks, InterlaceFails)
{
    const Videomode mode = parse_modeline("65 1024 1184 1204 1344 768 783 793 806 interlace");
    EXPECT_TRUE(has(check_mode(find_spec("ltk080ftnlm29"), mode), "timing.progressive", Status::Fail));
}

TEST(ModeChecks, PorchesCountOnlyOnAVideoInterface)
{
    const Axis h{320, 0, 0, 0}, v{480, 0, 0, 0};
    EXPECT_TRUE(has(check("pv035hv", 21, h, v), "timing.clock", Status::Fail));
    EXPECT_TRUE(has(check("pv035hv", 20, h, v), "timing.hback-porch", Status::Warn, {"assumed"}));
    EXPECT_TRUE(
        has(check("pv035hv", 21, h, v, {.interface = InterfaceKind::Spi4}), "timing.clock", Status::Skip));
    EXPECT_TRUE(has(check("pv035hv", 1, v, h, {.interface = InterfaceKind::Spi4}), "timing.resolution",
                    Status::Pass));
    EXPECT_TRUE(has(check("pv035hv", 12, v, h), "timing.resolution", Status::Fail));
    EXPECT_TRUE(
        refuses([&] { check("pv035hv", 1, h, v, {.interface = InterfaceKind::Dsi}); }, {"no dsi interface"}));
}

} // namespace panelkit::test
