// SPDX-License-Identifier: MIT
#include "harness/checks.h"
#include "spec/catalog.h"
#include "timing/modeline.h"
#include "timing/refresh_checks.h"

#include <random>

namespace panelkit::test
{
namespace
{

Videomode xga()
{
    return parse_modeline("65 1024 1184 1204 1344 768 783 793 806");
}

/// A display that really runs at `hz`, as an unreliable kernel reports it.
struct Source {
    double hz = 60;
    int frames = 30;
    double jitter = 0;    ///< seconds
    double unsampled = 0; ///< the share of vblanks that were counted but not seen
    double uncounted = 0; ///< the share that the kernel missed altogether
    double late = 0;      ///< the share whose timestamp is up to 0.9 frames late
    unsigned seed = 1;

    RefreshEstimator run() const
    {
        std::mt19937 random(seed);
        std::uniform_real_distribution<> uniform;
        std::normal_distribution<> normal;
        RefreshEstimator estimator;
        uint64_t sequence = 1000;
        for (int frame = 0; frame < frames; frame++) {
            if (uniform(random) < uncounted)
                continue;
            sequence++;
            const double delay =
                normal(random) * jitter + (uniform(random) < late ? uniform(random) * 0.9 / hz : 0);
            if (uniform(random) >= unsampled)
                estimator.add({sequence, std::chrono::floor<std::chrono::microseconds>(
                                             Seconds(86400 + frame / hz + delay))});
        }
        return estimator;
    }
};

Checks measure(const char* panel, const Videomode& mode, const Source& source,
               const ModeContext& context = {})
{
    const Spec spec = find_spec(panel);
    return check_measured_refresh(&spec, mode, source.run(), context);
}

} // namespace

TEST(RefreshEstimator, IsWithinTenPpmOnASteadyDisplay)
{
    const auto estimate = Source{.hz = 59.9116, .frames = 16}.run().estimate();
    ASSERT_TRUE(estimate);
    EXPECT_NEAR(estimate->rate.hz(), 59.9116, 60 * 10e-6);
    EXPECT_LT(estimate->uncertainty.hz(), 60 * 10e-6);
}

TEST(RefreshEstimator, TheTruthLiesWithinTheUncertainty)
{
    const Source kinds[] = {{.frames = 16, .jitter = 200e-6},
                            {.frames = 60, .jitter = 1e-3},
                            {.frames = 60, .jitter = 50e-6, .unsampled = 0.4},
                            {.frames = 60, .jitter = 50e-6, .uncounted = 0.15},
                            {.frames = 60, .jitter = 50e-6, .late = 0.1}};
    for (Source source : kinds) {
        int estimates = 0, misses = 0;
        for (source.seed = 0; source.seed < 500; source.seed++) {
            if (const auto estimate = source.run().estimate()) {
                estimates++;
                misses += std::abs(estimate->rate.hz() - 60) > estimate->uncertainty.hz();
            }
        }
        EXPECT_GE(estimates, 490) << "jitter " << source.jitter << ", late " << source.late;
        EXPECT_LE(misses, 2) << "jitter " << source.jitter << ", late " << source.late;
    }
}

TEST(RefreshEstimator, FollowsACoarseTimerTick)
{
    RefreshEstimator estimator;
    for (uint64_t frame = 0; frame < 300; frame++)
        estimator.add({frame, std::chrono::milliseconds(frame * 1000 / 60 / 4 * 4)});
    EXPECT_NEAR(estimator.estimate().value().rate.hz(), 60, 0.01);
}

TEST(RefreshChecks, AForcedClockIsCaughtThoughTheModeIsLegal)
{
    const Checks checks = measure("ltk080ftnlm29", xga(), {.hz = 74.25e6 / (1344 * 806)});
    EXPECT_TRUE(
        has(checks, "timing.effective-clock", Status::Fail, {"68.54 Hz", "74.25 MHz", "maximum of 71"}));
    EXPECT_TRUE(has(checks, "timing.hv-effective-clock", Status::Warn));
    EXPECT_TRUE(has(measure("ltk080ftnlm29", xga(), {.hz = 70.8e6 / (1344 * 806)}, {SyncMode::Hv}),
                    "timing.hv-effective-clock", Status::Fail));
}

TEST(RefreshChecks, ACoarsePllIsCaught)
{
    const Checks checks = measure("atm1010l1", parse_modeline("72.4 1280 1352 1372 1440 800 815 825 838"),
                                  {.hz = 62.5e6 / (1440 * 838)});
    EXPECT_TRUE(has(checks, "timing.effective-clock", Status::Fail, {"62.5 MHz", "minimum of 66.3"}));
    EXPECT_TRUE(has(checks, "timing.measured-refresh", Status::Warn, {"nominal 60 Hz"}));
}

TEST(RefreshChecks, ATruncatedPorchIsCaughtThoughTheEffectiveClockIsLegal)
{
    const Checks checks = measure("pt1076104a", parse_modeline("56 1024 1344 1364 1400 768 783 793 806"),
                                  {.hz = 56e6 / (1144 * 806)});
    EXPECT_TRUE(has(checks, "timing.effective-clock", Status::Pass));
    EXPECT_TRUE(has(checks, "timing.mode-match", Status::Fail,
                    {"clock or the totals", "8 bits", "hfront-porch 320 into 64"}));
}

TEST(RefreshChecks, AModeOnALimitSettles)
{
    Videomode mode = xga();
    mode.clock = Frequency::from_mhz(70.5);
    const Checks checks = measure("ltk080ftnlm29", mode, {.hz = mode.refresh().hz(), .frames = 16});
    EXPECT_EQ(verdict_of(checks, true), Verdict::Pass);
}

TEST(RefreshChecks, NoiseIsNeverAPass)
{
    const Spec spec = find_spec("ltk080ftnlm29");
    Videomode mode = xga();
    mode.clock = Frequency::from_mhz(71);
    for (unsigned seed = 0; seed < 300; seed++) {
        const Source source{.hz = mode.refresh().hz() * 1.0005, .frames = 20, .jitter = 1e-3, .seed = seed};
        EXPECT_NE(exit_code(verdict_of(check_measured_refresh(&spec, mode, source.run()), false)), 0) << seed;
    }
    EXPECT_TRUE(has(measure("ltk080ftnlm29", mode, {.hz = mode.refresh().hz(), .jitter = 1e-3}),
                    "timing.effective-clock", Status::Skip, {"too noisy"}));
    EXPECT_FALSE(is_settled(measure("ltk080ftnlm29", xga(), {.jitter = 20e-3})));
    EXPECT_TRUE(has(measure("ltk080ftnlm29", xga(), {.frames = 5}), "timing.measured-refresh", Status::Skip,
                    {"too few"}));
}

TEST(RefreshChecks, ACertainFailureNeedsNoMoreFrames)
{
    const Checks checks = measure("ltk080ftnlm29", xga(), {.hz = 71e6 / (1344 * 806), .jitter = 100e-6});
    EXPECT_TRUE(has(checks, "timing.effective-clock", Status::Skip, {"too noisy"}));
    EXPECT_TRUE(has(checks, "timing.mode-match", Status::Fail));
    EXPECT_TRUE(is_settled(checks));
}

TEST(RefreshChecks, MoreFramesSettleNoise)
{
    EXPECT_EQ(verdict_of(measure("pt1076104a", xga(), {.frames = 16, .jitter = 1.5e-3}), true),
              Verdict::Unchecked);
    EXPECT_EQ(verdict_of(measure("pt1076104a", xga(), {.frames = 200, .jitter = 1.5e-3}), true),
              Verdict::Pass);
}

} // namespace panelkit::test
