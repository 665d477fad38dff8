// SPDX-License-Identifier: MIT
#include "harness/checks.h"
#include "spec/catalog.h"
#include "spec/embedded.h"

namespace panelkit::test
{
namespace
{

using namespace std::chrono_literals;

constexpr std::string_view small_spec = R"(format = 1
[panel]
name = "p"
width = 800
height = 480
source = "DS"
basis = "datasheet"
[interface.lvds]
formats = { accept = ["vesa-24"], source = "DS", basis = "datasheet" }
[timing]
source = "DS §6"
basis = "datasheet"
clock = { min = "20 MHz", max = "40 MHz" }
htotal = { min = 900, max = 1000, source = "guess", basis = "assumed" }
)";

testing::AssertionResult edit_is_refused(std::string_view from, std::string_view to, const Strings& parts)
{
    return refuses([&] { parse_spec(replace_all(small_spec, from, to), "p.toml"); }, parts);
}

Checks pwm(const char* panel, std::chrono::nanoseconds period, std::chrono::nanoseconds on_time)
{
    return check_pwm(find_spec(panel).backlight.value(), period, on_time);
}

} // namespace

TEST(Spec, ALimitTakesTheNearestCitation)
{
    const TimingTable table = parse_spec(small_spec, "p.toml").timing.table;
    EXPECT_EQ(table.clock->citation.source, "DS §6");
    EXPECT_EQ(table.clock->range(), "20 to 40 MHz");
    EXPECT_EQ(table.horizontal.total->citation.basis, Basis::Assumed);
}

TEST(Spec, AMisspeltKeyIsAnErrorWithItsLine)
{
    EXPECT_TRUE(edit_is_refused("htotal", "htoatl", {"p.toml:14:", "did you mean 'htotal'"}));
    EXPECT_TRUE(edit_is_refused("max = 1000", "mx = 1000", {"p.toml:14:", "did you mean 'max'"}));
    EXPECT_TRUE(edit_is_refused("clock", "clok", {"p.toml:13:", "did you mean 'clock'"}));
    EXPECT_TRUE(edit_is_refused("[timing]", "[timings]", {"p.toml:10:", "did you mean 'timing'"}));
    EXPECT_TRUE(edit_is_refused("lvds", "lvsd", {"p.toml:8:", "did you mean 'lvds'"}));
    EXPECT_TRUE(edit_is_refused("vesa-24", "vesa24", {"p.toml:9:", "did you mean 'vesa-24'"}));
    EXPECT_TRUE(
        edit_is_refused("[timing]", "[backlite]\n[timing]", {"p.toml:10:", "did you mean 'backlight'"}));
}

TEST(Spec, ABadValueIsAnErrorWithItsLine)
{
    EXPECT_TRUE(edit_is_refused("\"20 MHz\"", "20", {"p.toml:13:", "no unit"}));
    EXPECT_TRUE(edit_is_refused("\"20 MHz\"", "20 MHz", {"p.toml:13:", "in quotes"}));
    EXPECT_TRUE(edit_is_refused("\"20 MHz\"", "20µs", {"p.toml:13:", "in quotes"}));
    EXPECT_TRUE(edit_is_refused("20 MHz", "50 MHz", {"p.toml:13:", "above max"}));
    EXPECT_TRUE(edit_is_refused("20 MHz", "20,000 kHz", {"p.toml:13:", "ambiguous"}));
    EXPECT_TRUE(edit_is_refused("min = 900", "min = 900, typ = 800", {"p.toml:14:", "typ 800 is outside"}));
    EXPECT_TRUE(
        edit_is_refused("min = 900, max = 1000", "typ = 950", {"p.toml:14:", "needs 'min' or 'max'"}));
    EXPECT_TRUE(edit_is_refused("min = 900, max = 1000", "max = 200", {"p.toml:14:", "800 active"}));
    EXPECT_TRUE(edit_is_refused("min = 900", "min = 900.5", {"p.toml:14:", "whole number"}));
    EXPECT_TRUE(edit_is_refused("source = \"guess\", ", "", {"p.toml:14:", "'source' is missing"}));
    EXPECT_TRUE(edit_is_refused("format = 1", "format = 2", {"p.toml:1:", "format 1"}));
}

TEST(Spec, TimingThatNothingWouldCheckIsRefused)
{
    const std::string on_spi = replace_all(replace_all(small_spec, "lvds", "spi4"), "vesa-24", "rgb565");
    EXPECT_TRUE(refuses([&] { parse_spec(on_spi, "p.toml"); }, {"p.toml:13:", "video"}));
}

TEST(Spec, DeepKeysAreRefusedBeforeTheyExhaustTheStack)
{
    std::string key = "a";
    for (int i = 0; i < 100'000; i++)
        key += ".a";
    EXPECT_TRUE(refuses([&] { parse_spec(key + " = 1", "p.toml"); }, {"p.toml:1:", "dots"}));
}

TEST(Catalog, FindsEachPanelByNamePartAndCompatible)
{
    ASSERT_EQ(builtin_specs().size(), 5U);
    for (const Spec& spec : builtin_specs()) {
        EXPECT_TRUE(contains(builtin_spec_names(), spec.panel.name));
        EXPECT_EQ(find_spec(to_lower(spec.panel.part)).panel.name, spec.panel.name);
        EXPECT_EQ(find_spec_by_compatible({"x,y", spec.panel.compatible.at(0)}), &spec);
    }
    EXPECT_EQ(find_spec_by_compatible({"panel-lvds"}), nullptr);
    EXPECT_TRUE(refuses([] { find_spec("atm1010ll"); }, {"did you mean 'atm1010l1'"}));
    EXPECT_EQ(parse_spec(spec_template(), "template").panel.name, "my-panel");
}

TEST(Supply, AMissingBoundDoesNotPassAnything)
{
    const Supply vled = *find_spec("atm1010l1").find_supply("vled");
    EXPECT_EQ(check_supply(vled, Voltage{15.1}).status, Status::Fail);
    EXPECT_EQ(check_supply(vled, Voltage{15}).status, Status::Pass);
    EXPECT_EQ(check_supply(vled, Voltage{10.8}).status, Status::Pass);
    EXPECT_TRUE(has({check_supply(vled, Voltage{5})}, "supply.vled", Status::Warn, {"no minimum", "12 V"}));
}

TEST(Pwm, FrequencyIsJudged)
{
    EXPECT_TRUE(has(pwm("pt1076104a", 40us, 0us), "backlight.frequency", Status::Fail,
                    {"25000 Hz", "at least 50000"}));
    EXPECT_TRUE(has(pwm("pt1076104a", 5263158ns, 0us), "backlight.frequency", Status::Pass));
    EXPECT_TRUE(has(pwm("pt1076104a", 5263159ns, 0us), "backlight.frequency", Status::Fail));
    EXPECT_TRUE(has(pwm("pt1076104a", 0ns, 0us), "backlight.frequency", Status::Fail));
    EXPECT_EQ(pwm("pt1076104a", 1ms, 0us).size(), 1U);
}

TEST(Pwm, EachBandHasItsOwnRule)
{
    EXPECT_TRUE(has(pwm("pt1076104a", 1ms, 20us), "backlight.duty", Status::Pass));
    EXPECT_TRUE(has(pwm("pt1076104a", 5ms, 99us), "backlight.duty", Status::Fail, {"1.98 %"}));
    EXPECT_TRUE(has(pwm("pt1076104a", 100us, 20us), "backlight.on-time", Status::Pass));
    EXPECT_TRUE(
        has(pwm("pt1076104a", 100us, 19us), "backlight.on-time", Status::Fail, {"20 % of full scale"}));
    EXPECT_TRUE(has(pwm("atm1010l1", 20001ns, 100ns), "backlight.duty", Status::Fail));
    EXPECT_TRUE(has(pwm("atm1010l1", 20000ns, 100ns), "backlight.duty", Status::Warn, {"assumed"}));
}

TEST(Interface, CycleAndClockAreOneLimit)
{
    const Spec spec = find_spec("pv035hv");
    EXPECT_DOUBLE_EQ(*spec.find_interface(InterfaceKind::Spi4)->write_clock->max, 20e6);
    EXPECT_TRUE(has({check_format(*spec.find_interface(InterfaceKind::Spi4), "rgb565")}, "format.pixel",
                    Status::Fail));
    EXPECT_EQ(spec.find_interface(InterfaceKind::Dsi), nullptr);
}

} // namespace panelkit::test
