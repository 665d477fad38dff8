// SPDX-License-Identifier: MIT
#include "harness/checks.h"
#include "spec/catalog.h"
#include "timing/modeline.h"
#include "timing/solver.h"

#include <random>

namespace panelkit::test
{
namespace
{

SolveRequest request_for(double mhz, double hz = 60)
{
    return {{Frequency::from_mhz(mhz)}, Frequency::from_hz(hz)};
}

bool within(int value, IntRange range)
{
    return value >= range.min && value <= range.max;
}

bool fits(const Axis& axis, const AxisRegisters& registers)
{
    return within(axis.front_porch, registers.front_porch) && within(axis.sync, registers.sync) &&
           within(axis.back_porch, registers.back_porch) && within(axis.total(), registers.total);
}

} // namespace

TEST(Solver, TheTypicalClockGivesTheTypicalTotals)
{
    const Videomode mode = solve(find_spec("atm1010l1"), request_for(72.4)).mode.value();
    EXPECT_EQ(mode.htotal, 1440);
    EXPECT_EQ(mode.vtotal, 838);
}

TEST(Solver, WhateverItPrintsPassesTheCheck)
{
    std::mt19937 random(4);
    const auto between = [&](int low, int high) {
        return low + static_cast<int>(random() % (high - low + 1));
    };
    const auto range = [&](int top) {
        return between(0, 2) ? IntRange{} : IntRange{between(0, 3), between(3, top)};
    };
    int solved = 0;
    for (int round = 0; round < 3000; round++) {
        const Spec& spec = builtin_specs()[random() % builtin_specs().size()];
        if (!spec.video_interface())
            continue;
        const double top = *spec.timing.table.clock->max;
        const SolveRequest request{{Frequency::from_hz(top * between(6000, 10500) / 10007)},
                                   Frequency::from_hz(between(40, 80)),
                                   {range(300), range(64), range(300)},
                                   {range(64), range(16), range(64)},
                                   between(0, 1) ? SyncMode::Hv : SyncMode::De};
        const Solution solution = solve(spec, request);
        if (!solution.mode) {
            ASSERT_EQ(verdict_of(solution.checks, false), Verdict::Fail) << round;
            continue;
        }
        solved++;
        const Videomode printed = parse_modeline(to_modeline(*solution.mode));
        ASSERT_EQ(ids_with(check_mode(spec, printed, {request.sync_mode}), Status::Fail), "") << round;
        ASSERT_TRUE(fits(printed.horizontal(), request.horizontal) &&
                    fits(printed.vertical(), request.vertical))
            << round;
    }
    EXPECT_GT(solved, 800);
}

TEST(Solver, NoLegalTotalsAreNearer)
{
    const Spec spec = find_spec("atm1010l1");
    for (double mhz = 66.3; mhz < 78.9; mhz += 0.617) {
        double least = 1e9;
        for (int htotal = 1380; htotal <= 1500; htotal++)
            for (int vtotal = 824; vtotal <= 872; vtotal++)
                least = std::min(least, std::abs(mhz * 1e6 / (htotal * vtotal) - 60));
        EXPECT_LE(std::abs(solve(spec, request_for(mhz)).mode.value().refresh().hz() - 60), least + 0.00501)
            << mhz;
    }
}

TEST(Solver, MeetsTheHvTableWhereItCan)
{
    const Spec spec = find_spec("ltk080ftnlm29");
    EXPECT_EQ(verdict_of(solve(spec, request_for(66)).checks, true), Verdict::Pass);
    EXPECT_EQ(verdict_of(solve(spec, request_for(54)).checks, false), Verdict::Warn);
    SolveRequest hv = request_for(54);
    hv.sync_mode = SyncMode::Hv;
    EXPECT_TRUE(has(solve(spec, hv).checks, "timing.clock", Status::Fail, {"minimum of 57"}));
}

TEST(Solver, SaysWhyThereIsNone)
{
    Spec spec = find_spec("atm1010l1");
    SolveRequest request = request_for(62.5);
    request.clocks.push_back(Frequency::from_mhz(125));
    EXPECT_TRUE(
        has(solve(spec, request).checks, "timing.clock", Status::Fail, {"nearest", "62.5 MHz", "66.3"}));

    request = request_for(72.4);
    request.horizontal.back_porch.max = 31;
    EXPECT_TRUE(has(solve(spec, request).checks, "solve.porches", Status::Fail,
                    {"hback-porch", "must be 88", "3 to 71"}));

    spec.timing.refresh = Limit{70, 72, 75, units::hz};
    EXPECT_TRUE(has(solve(spec, request_for(72.4)).checks, "solve.refresh", Status::Fail, {"70 to 75 Hz"}));
    EXPECT_TRUE(refuses([] { solve(find_spec("pv13904py24g"), request_for(10)); }, {"no porches"}));
}

} // namespace panelkit::test
