// SPDX-License-Identifier: MIT
// Which record a finding points at, and which finding it follows from.
#include "check/causes.h"
#include "harness/traces.h"

namespace panelkit::test
{
namespace
{

/// Each record comes from the line of its own index.
Checks placed_checks(const Trace& trace)
{
    const Spec spec = trace.spec();
    Judge judge(spec);
    for (size_t i = 0; i < trace.records.size(); i++) {
        TraceEvent event = parse_event(trace.records[i]);
        if (event.as<event::Pin>() || event.as<event::Rail>() || event.as<event::Packet>())
            event.place = {Location{"driver.c", int(i)}, {{"caller.c", 1}}};
        if (!event.as<event::End>())
            judge.apply(event);
    }
    return judge.finish().checks;
}

const Check& finding(const Checks& checks, std::string_view id)
{
    const Check* check = find_check(checks, id_of(id));
    if (!check || !is_broken(*check))
        throw Error("{} is not broken", id);
    return *check;
}

size_t line_of(const Checks& checks, std::string_view id)
{
    return finding(checks, id).location.value().line;
}

Trace dsi()
{
    return Trace::stored("pv13904py24g-dsi").until_first_light();
}

TEST(Places, ACommandThatComesTooSoonNamesItselfAndWhatItFollows)
{
    Trace trace = dsi();
    const size_t sleep_out = trace.find("packet data=11"), next = trace.find("packet", sleep_out + 1);
    trace.retime(trace.records[sleep_out].time, trace.records[next].time, std::chrono::microseconds(10));
    const Checks checks = placed_checks(trace);
    const auto early = std::find_if(checks.begin(), checks.end(), [](const Check& c) {
        return c.id.group() == "sequence" && is_broken(c);
    });
    ASSERT_NE(early, checks.end());
    EXPECT_EQ(early->location, (Location{"driver.c", int(next)}));
    EXPECT_EQ(early->subject.command, uint8_t(trace.records[next].payload[0]));
    EXPECT_EQ(early->time, trace.records[next].time);
    ASSERT_EQ(early->related.size(), 2U);
    EXPECT_EQ(early->related[0].location.file, "caller.c");
    EXPECT_EQ(early->related[1].location, (Location{"driver.c", int(sleep_out)}));
}

TEST(Places, ALostCommandIsTheCauseOfTheDarkGlass)
{
    const Trace trace = dsi().set("packet data=29", "lost", "1");
    const Checks checks = placed_checks(trace);
    EXPECT_EQ(line_of(checks, "bus.lost"), trace.find("packet data=29"));
    EXPECT_EQ(finding(checks, "picture.first-light").cause, CheckId("bus.lost"));
}

TEST(Places, DarkGlassNamesAStrayCommandOrTheOneThatLacksItsPartner)
{
    const Trace missing = dsi().drop("packet data=29");
    EXPECT_EQ(line_of(placed_checks(missing), "picture.first-light"), missing.find("packet data=11"));

    Trace stray = dsi();
    stray.insert(stray.find("look"), {"packet type=5 read=0 lost=0 data=28"});
    EXPECT_EQ(line_of(placed_checks(stray), "picture.first-light"), stray.find("packet data=28"));
}

TEST(Places, SwappedColoursDoNotHideBehindAnotherFault)
{
    Trace trace = dsi();
    trace.insert(trace.find("packet data=11"),
                 {"packet type=5 read=0 lost=0 data=35", "packet type=21 read=0 lost=0 data=3608"});
    const Checks checks = placed_checks(trace);
    EXPECT_EQ(line_of(checks, "bus.length"), trace.find("packet data=3608") - 1);
    EXPECT_EQ(line_of(checks, "picture.first-light"), trace.find("packet data=3608"));
    EXPECT_FALSE(finding(checks, "picture.first-light").cause);
}

TEST(Places, AWrongEntryOfTheInitTableIsNamedAndNotDisplayOn)
{
    const Trace trace = dsi().set("packet data=2A000E01D3", "data", "2A000001C5");
    EXPECT_EQ(line_of(placed_checks(trace), "bus.init"), trace.find("packet data=2A000001C5"));
}

TEST(Places, AFormatIsBlamedOnItsCommandAndNotOnThePixels)
{
    const Trace trace = dsi().set("packet data=3A77", "data", "3A75");
    EXPECT_EQ(line_of(placed_checks(trace), "format.pixel"), trace.find("packet data=3A75"));
}

TEST(Places, OneWrongRotationIsOneCause)
{
    Trace trace = Trace::stored("atm1010l1");
    trace.insert(trace.find("step"), {"mounting degrees=180"});
    Checks broken = trace.checks();
    std::erase_if(broken, [](const Check& check) { return !is_broken(check); });
    EXPECT_GE(broken.size(), 3U);
    const std::vector<Cause> causes = group_by_cause(broken);
    ASSERT_EQ(causes.size(), 1U);
    EXPECT_EQ(causes[0].check->id.text(), "picture.first-light");
    EXPECT_EQ(causes[0].check->subject.property, "rotation");
}

TEST(Places, AWaitThatTheBacklightCanDoIsGivenAsItsProperty)
{
    Trace trace = Trace::stored("pt1076104a").until_first_light().without_pictures();
    const GuestTime video = trace.records[trace.find("video on=1")].time;
    trace.retime(video, trace.records[trace.find("pin name=bl-en level=1")].time,
                 std::chrono::milliseconds(50));
    EXPECT_EQ(finding(trace.checks(), "sequence.t5").cure, "post-pwm-on-delay-ms = <200>;");

    // The shorter wait of another rule would not do for this one.
    trace.retime(video, trace.records[trace.find("pin name=bl-en level=1")].time,
                 std::chrono::milliseconds(2));
    EXPECT_EQ(finding(trace.checks(), "sequence.t8").cure, "post-pwm-on-delay-ms = <200>;");
}

} // namespace
} // namespace panelkit::test
