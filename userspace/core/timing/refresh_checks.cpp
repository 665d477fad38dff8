// SPDX-License-Identifier: MIT
#include "timing/refresh_checks.h"
#include "util/format.h"

#include <algorithm>
#include <cmath>

namespace panelkit
{
namespace
{

/// Timestamps come from a crystal too, so nothing finer than this can be measured. Without it, a mode that
/// sits exactly on a limit could never be settled.
constexpr double timebase_accuracy = 20e-6;

struct Measurement {
    double value, uncertainty;

    std::string format(const Limit& limit) const
    {
        return fmt::format("{} ± {}", format_number(value / limit.unit.scale), limit.format(uncertainty, 2));
    }

    /// The value to judge: the bound, if the two cannot be told apart.
    Frequency resolved(const Limit& limit) const
    {
        for (const auto& bound : {limit.min, limit.max})
            if (bound && !limit.admits(value) && std::abs(value - *bound) <= *bound * timebase_accuracy)
                return Frequency::from_hz(*bound);
        return Frequency::from_hz(value);
    }

    bool straddles(const Limit& limit) const
    {
        const auto across = [&](double edge) {
            return value - uncertainty < edge && edge < value + uncertainty;
        };
        return (limit.min && across(*limit.min * (1 - timebase_accuracy))) ||
               (limit.max && across(*limit.max * (1 + timebase_accuracy)));
    }
};

Check with_uncertainty(Check check, std::string_view what, const Measurement& measured, const Limit& limit)
{
    check.value = measured.value / limit.unit.scale;
    check.uncertainty = measured.uncertainty / limit.unit.scale;
    if (measured.straddles(limit)) {
        check.status = Status::Skip;
        check.inconclusive = true;
        check.message =
            fmt::format("too noisy to tell: {} is {} and the limit {}; measure for longer, or with less load",
                        what, measured.format(limit), limit.range());
    } else {
        check.message += fmt::format(" [± {}]", limit.format(measured.uncertainty, 2));
    }
    return check;
}

Check check_rate(const Spec* spec, const RefreshEstimate& estimate)
{
    const CheckId id = "timing.measured-refresh";
    const Measurement measured{estimate.rate.hz(), estimate.uncertainty.hz()};
    const std::string what = fmt::format("refresh measured over {} frames", estimate.frames);
    if (const auto limit = spec ? refresh_limit(spec->timing) : std::nullopt)
        return with_uncertainty(check_refresh_rate(id, what, measured.resolved(*limit), spec->timing), what,
                                measured, *limit);

    Check check = passed(id, fmt::format("{} is {}", what, measured.format({.unit = units::hz})));
    check.value = measured.value;
    check.uncertainty = measured.uncertainty;
    check.unit = "Hz";
    return check;
}

Check check_clock(CheckId id, const Limit& limit, const Videomode& mode, const RefreshEstimate& estimate)
{
    const Measurement measured{estimate.rate.hz() * mode.clocks_per_frame(),
                               estimate.uncertainty.hz() * mode.clocks_per_frame()};
    const std::string what =
        fmt::format("measured {:.2f} Hz, so the effective pixel clock", estimate.rate.hz());
    const bool as_asked = std::abs(measured.value / mode.clock.hz() - 1) < 1e-3;
    const std::string advice =
        as_asked ? fmt::format("use a clock of {}", limit.range())
                 : fmt::format("the mode asks for {}: check the PLL, its parent clock and its dividers",
                               to_string(mode.clock));
    return with_uncertainty(
        judge(id, what, measured.resolved(limit), limit, advice).about({.property = "clock-frequency"}), what,
        measured, limit);
}

/// Names the porch whose overflow in a narrow register would give the measured rate, if there is one.
std::string overflow_hint(const Videomode& mode, const RefreshEstimate& estimate)
{
    const std::tuple<const char*, int, int> fields[] = {
        {"hfront-porch", mode.hfp(), mode.htotal}, {"hback-porch", mode.hbp(), mode.htotal},
        {"hsync-len", mode.hsw(), mode.htotal},    {"vfront-porch", mode.vfp(), mode.vtotal},
        {"vback-porch", mode.vbp(), mode.vtotal},  {"vsync-len", mode.vsw(), mode.vtotal}};
    const double tolerance = std::max(estimate.uncertainty / estimate.rate, 5e-4);
    for (int bits = 12; bits >= 4; bits--) {
        for (const auto& [name, value, total] : fields) {
            const int kept = value % (1 << bits);
            const Frequency predicted = mode.refresh() * total / (total - value + kept);
            if (kept != value && std::abs(predicted / estimate.rate - 1) <= tolerance)
                return fmt::format("; a register of {} bits that turns {} {} into {} would do this", bits,
                                   name, value, kept);
        }
    }
    return "";
}

Check check_match(const Videomode& mode, const RefreshEstimate& estimate)
{
    const double expected = mode.refresh().hz();
    const Limit limit{expected * (1 - refresh_tolerance),
                      expected,
                      expected * (1 + refresh_tolerance),
                      units::hz,
                      {Basis::Reference, "the mode that the driver reports"}};
    const Measurement measured{estimate.rate.hz(), estimate.uncertainty.hz()};
    const double ratio = measured.value / expected;

    Check check = judge("timing.mode-match", "", measured.resolved(limit), limit);
    check.message = fmt::format("measured {:.3f} Hz {} with the mode's {:.3f} Hz ({:+.2f} %, {} % allowed)",
                                measured.value, check.status == Status::Pass ? "agrees" : "disagrees",
                                expected, std::round((ratio - 1) * 1e4) / 100 + 0.0, refresh_tolerance * 100);
    if (check.status != Status::Pass)
        check.message +=
            fmt::format(": the clock or the totals are off. Either the clock is {}, not {}, or a line is "
                        "{:.0f} px, not {}, or a frame is {:.0f} lines, not {}{}. Give the mode what the "
                        "SoC can really make ('panelctl solve')",
                        to_string(mode.clock * ratio, 4), to_string(mode.clock), mode.htotal / ratio,
                        mode.htotal, mode.vtotal / ratio, mode.vtotal, overflow_hint(mode, estimate));
    return with_uncertainty(check, "the measured refresh", measured, limit);
}

} // namespace

Checks check_measured_refresh(const Spec* spec, const Videomode& mode, const RefreshEstimator& vblanks,
                              const ModeContext& context)
{
    const auto estimate = vblanks.estimate();
    if (!estimate) {
        const bool few = vblanks.samples() <= RefreshEstimator::min_frames;
        return {inconclusive(
            "timing.measured-refresh",
            fmt::format(fmt::runtime(few ? "too few vblanks to tell: {} arrived"
                                         : "too noisy to tell: {} vblanks came at irregular times"),
                        vblanks.samples()))};
    }
    if (spec && !carries_video(*spec, context))
        return {check_rate(spec, *estimate)};

    Checks checks{check_rate(spec, *estimate)};
    if (spec && spec->timing.table.clock)
        checks.push_back(check_clock("timing.effective-clock", *spec->timing.table.clock, mode, *estimate));
    if (spec && spec->timing.hv && spec->timing.hv->clock) {
        Check check = check_clock("timing.hv-effective-clock", *spec->timing.hv->clock, mode, *estimate);
        if (context.sync_mode == SyncMode::De && check.status == Status::Fail)
            check.status = Status::Warn;
        checks.push_back(check);
    }
    if (mode.refresh().hz() > 0)
        checks.push_back(check_match(mode, *estimate));
    return checks;
}

bool is_settled(const Checks& checks)
{
    return verdict_of(checks, false) == Verdict::Fail ||
           std::none_of(checks.begin(), checks.end(), [](const Check& check) { return check.inconclusive; });
}

} // namespace panelkit
