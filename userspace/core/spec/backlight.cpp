// SPDX-License-Identifier: MIT
#include "spec/backlight.h"
#include "util/format.h"

#include <cmath>

namespace panelkit
{
namespace
{

PwmBand parse_pwm_band(const Table& table)
{
    PwmBand band;
    band.includes_top = !table.has("below");
    if (table.has("up-to") && !band.includes_top)
        table.reject("below", "give 'up-to' or 'below', not both");
    if (const char* key = band.includes_top ? "up-to" : "below"; table.has(key))
        band.top = Frequency::from_hz(table.quantity(key, Dimension::Frequency).value);
    band.duty = table.optional_limit("duty", Dimension::Ratio);
    band.on_time = table.optional_limit("on-time", Dimension::Time);
    if (!band.duty && !band.on_time) {
        table.citation();
        table.finish();
        table.reject("", "a band needs 'duty' or 'on-time'");
    }
    return band;
}

/// A period is whole nanoseconds, so the one nearest to a bound stands for that bound.
Frequency frequency_of(std::chrono::nanoseconds period, const Limit& limit)
{
    const Frequency exact = Frequency::from_period(period);
    for (const auto& bound : {limit.min, limit.max})
        if (!limit.admits(exact.hz()) && bound &&
            std::round(1e9 / *bound) == static_cast<double>(period.count()))
            return Frequency::from_hz(*bound);
    return exact;
}

std::string period_advice(const Limit& limit)
{
    Strings bounds;
    if (limit.max)
        bounds.push_back(fmt::format("at least {:.0f}", std::ceil(1e9 / *limit.max)));
    if (limit.min)
        bounds.push_back(fmt::format("at most {:.0f}", std::floor(1e9 / *limit.min)));
    return fmt::format("set the period in the backlight's pwms to {} ns", join(bounds, " and "));
}

} // namespace

const PwmBand* BacklightSpec::band_at(Frequency frequency) const
{
    for (const PwmBand& band : bands) {
        if (!band.top)
            return &band;
        const bool at_top = std::abs(frequency / *band.top - 1) < 1e-12;
        if (at_top ? band.includes_top : frequency.hz() < band.top->hz())
            return &band;
    }
    return nullptr;
}

BacklightSpec parse_backlight(const Table& table)
{
    BacklightSpec spec{.pwm_frequency = table.limit("pwm-frequency", Dimension::Frequency)};
    if (spec.pwm_frequency.min.value_or(1) <= 0 || spec.pwm_frequency.max.value_or(1) <= 0)
        table.reject("pwm-frequency", "must be above zero");
    for (const Table& entry : table.tables("band")) {
        const PwmBand band = parse_pwm_band(entry);
        if (!spec.bands.empty()) {
            const std::optional<Frequency>& previous = spec.bands.back().top;
            if (!previous || (band.top && band.top->hz() <= previous->hz()))
                entry.reject("", "this band is never reached: list bands by rising 'up-to' or 'below'");
        }
        spec.bands.push_back(band);
    }
    return spec;
}

Checks check_pwm(const BacklightSpec& spec, std::chrono::nanoseconds period, std::chrono::nanoseconds on_time)
{
    if (period.count() <= 0)
        return {judge_rule("backlight.frequency", false, "the PWM period is zero",
                           spec.pwm_frequency.citation, period_advice(spec.pwm_frequency))
                    .about({.property = "pwms"})};

    const Frequency frequency = frequency_of(period, spec.pwm_frequency);
    Checks checks{judge("backlight.frequency", "PWM frequency", frequency, spec.pwm_frequency,
                        period_advice(spec.pwm_frequency))
                      .about({.property = "pwms"})};
    if (on_time.count() == 0)
        return checks;

    const PwmBand* band = spec.band_at(frequency);
    if (!band) {
        checks.push_back(skipped("backlight.duty", "the spec has no duty limit at " + to_string(frequency)));
        return checks;
    }
    const double duty = Seconds(on_time) / Seconds(period);
    const auto advice = [&](const Limit& limit, double seen, double full_scale) {
        if (!limit.below(seen))
            return std::string("lower the highest of brightness-levels");
        return fmt::format("raise the lowest non-zero brightness level to {} of full scale",
                           to_string({*limit.min / full_scale, units::percent}, 4));
    };
    if (band->duty)
        checks.push_back(judge("backlight.duty", "PWM duty at " + to_string(frequency),
                               {duty, units::percent}, *band->duty, advice(*band->duty, duty, 1))
                             .about({.property = "brightness-levels"}));
    if (band->on_time)
        checks.push_back(judge("backlight.on-time", "PWM on-time at " + to_string(frequency), on_time,
                               *band->on_time,
                               advice(*band->on_time, Seconds(on_time).count(), Seconds(period).count()))
                             .about({.property = "brightness-levels"}));
    return checks;
}

} // namespace panelkit
