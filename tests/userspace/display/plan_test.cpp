// SPDX-License-Identifier: MIT
#include "harness/checks.h"
#include "scenario/plan.h"

namespace panelkit::test
{
namespace
{

TEST(Plan, ComesBackAsItWasWritten)
{
    const Plan plan = {.modules = {"a.ko x=1", "b.ko"},
                       .panel_node = "/panel",
                       .round = true,
                       .blanks = 1000,
                       .seed = 4'000'000'000,
                       .command = {"sh", "", "seed=1\n"}};
    const Plan read = parse_plan(serialise(plan));
    EXPECT_EQ(read.command, plan.command);
    EXPECT_EQ(read.seed, plan.seed);
    EXPECT_EQ(serialise(read), serialise(plan));
    EXPECT_TRUE(refuses([&] { parse_plan(replace_all(serialise(plan), "blanks=", "x=")); }, {"no 'blanks'"}));
}

} // namespace
} // namespace panelkit::test
