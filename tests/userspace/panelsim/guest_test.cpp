// SPDX-License-Identifier: MIT
#include "guest/call_sites.h"
#include "harness/checks.h"

#include <sstream>

namespace panelkit::test
{
namespace
{

using Frames = std::vector<KernelLogReport::Frame>;

std::vector<KernelLogReport> reports_in(const std::string& log)
{
    std::istringstream stream(log);
    return kernel_reports(stream);
}

/// The location and then the callers.
Strings chosen_from(const SourceFrames& frames)
{
    const Place place = choose_place(frames);
    Strings lines = {place.location ? to_string(*place.location) : "none"};
    for (const Location& caller : place.callers)
        lines.push_back(to_string(caller));
    return lines;
}

TEST(KernelLog, FindsReportsAndNotTheirMention)
{
    Strings texts;
    for (const KernelLogReport& report :
         reports_in("[ 1.0] WARNING: CPU: 0 PID: 1\r\n[ 1.1] panel: no WARNING: here\n"
                    "[ 2.0] BUG: KASAN: use-after-free\n[ 3.0][  T1] UBSAN: shift-out-of-bounds\n"))
        texts.push_back(report.text);
    EXPECT_EQ(texts, (Strings{"WARNING: CPU: 0 PID: 1", "BUG: KASAN: use-after-free",
                              "UBSAN: shift-out-of-bounds"}));
}

TEST(KernelLog, AReportGetsItsOwnCallTraceAndNoOther)
{
    const auto reports = reports_in("[ 0.5] WARNING: a driver's own words\n"
                                    "[ 1.0] Unable to handle kernel NULL pointer dereference\n"
                                    "[ 1.0] Internal error: Oops\n"
                                    "[ 1.0] pc : send+0x1c/0x40 [panel_a]\n"
                                    "[ 1.0] lr : enable+0x30/0x90 [panel_a]\n"
                                    "[ 1.0] Call trace:\n"
                                    "[ 1.0]  send+0x1c/0x40 [panel_a] (P)\n"
                                    "[ 1.0]  enable+0x30/0x90 [panel_a]\n"
                                    "[ 1.0]  drm_panel_enable+0x40/0xc0\n"
                                    "[ 1.0] Code: 52800020\n"
                                    "[ 1.1] Call trace:\n"
                                    "[ 1.1]  other+0x8/0x10 [panel_b]\n"
                                    "[ 1.2] Kernel panic - not syncing\n");
    const Frames oops = {{"send", "panel_a", 0x1c, false}, {"enable", "panel_a", 0x30, true}};
    ASSERT_EQ(reports.size(), 4U);
    EXPECT_EQ(reports[0].frames, Frames{});
    EXPECT_EQ(reports[1].frames, oops);
    EXPECT_EQ(reports[2].frames, oops);
    EXPECT_EQ(reports[3].frames, Frames{});
}

TEST(CallSites, TheLocationIsOutsideWhatOnlyPassesACommandOn)
{
    EXPECT_EQ(chosen_from({}), Strings{"none"});
    EXPECT_EQ(chosen_from({{"send_4line", {"drivers/panel/common/spi.c", 1}},
                           {"x_write.isra.0", {"x.c", 2}},
                           {"x_wake", {"x.c", 3}},
                           {"x_send", {"x.c", 4}}}),
              (Strings{"x.c:3", "x.c:4"}));
    EXPECT_EQ(chosen_from({{"x_init_cmd", {"x.c", 1}}, {"x_prepare", {"x.c", 2}}}),
              (Strings{"x.c:1", "x.c:2"}));
    EXPECT_EQ(chosen_from({{"x_write", {"x.c", 1}}, {"x_set", {"x.c", 2}}}), Strings{"x.c:2"});
    EXPECT_EQ(chosen_from(SourceFrames(9, {"x_prepare", {"x.c", 1}})).size(), 4U);
}

} // namespace
} // namespace panelkit::test
