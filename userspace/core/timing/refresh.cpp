// SPDX-License-Identifier: MIT
#include "timing/refresh.h"

#include <algorithm>
#include <cmath>
#include <span>

namespace panelkit
{
namespace
{

/// The coarsest timestamps that DRM hands out.
constexpr double timestamp_step = 1e-6;

struct Point {
    double frame, time;
};

double median(std::vector<double> values)
{
    const auto middle = values.begin() + values.size() / 2;
    std::nth_element(values.begin(), middle, values.end());
    return *middle;
}

Point step(const Vblank& from, const Vblank& to)
{
    return {static_cast<double>(to.sequence) - static_cast<double>(from.sequence),
            Seconds(to.time - from.time).count()};
}

/// The samples as runs of regular intervals.
std::vector<std::span<const Vblank>> regular_runs(std::span<const Vblank> samples)
{
    std::vector<Point> steps;
    std::vector<double> periods, errors;
    for (size_t i = 1; i < samples.size(); i++) {
        steps.push_back(step(samples[i - 1], samples[i]));
        if (steps.back().frame > 0)
            periods.push_back(steps.back().time / steps.back().frame);
    }
    if (periods.empty())
        return {};

    const double period = median(periods);
    errors.reserve(steps.size());
    for (const Point& s : steps)
        errors.push_back(std::abs(s.time - s.frame * period));
    // Ten median deviations are near seven sigma. The floor keeps a slow timer tick's steps, which average
    // out, from being cut away on one side only.
    const double threshold = std::min(std::max(10 * median(errors), 0.3 * period), 0.5 * period);

    std::vector<std::span<const Vblank>> runs;
    size_t first = 0;
    for (size_t i = 0; i <= steps.size(); i++) {
        if (i == steps.size() || steps[i].frame <= 0 || errors[i] > threshold) {
            if (i > first)
                runs.push_back(samples.subspan(first, i - first + 1));
            first = i + 1;
        }
    }
    return runs;
}

/// A run's points about their mean.
std::vector<Point> centred(std::span<const Vblank> run)
{
    std::vector<Point> points;
    Point mean{};
    for (const Vblank& sample : run) {
        points.push_back(step(run.front(), sample));
        mean.frame += points.back().frame / run.size();
        mean.time += points.back().time / run.size();
    }
    for (Point& point : points)
        point = {point.frame - mean.frame, point.time - mean.time};
    return points;
}

/// Student's t for the confidence of four sigma, by the Cornish-Fisher series.
double coverage_factor(double degrees_of_freedom)
{
    const double n = degrees_of_freedom;
    return 4 + 17 / n + 64.125 / (n * n) + 185 / (n * n * n);
}

} // namespace

void RefreshEstimator::add(const Vblank& vblank)
{
    if (samples_.empty() || vblank.time > samples_.back().time)
        samples_.push_back(vblank);
}

std::optional<RefreshEstimate> RefreshEstimator::estimate() const
{
    const auto runs = regular_runs(samples_);
    std::vector<Point> points;
    for (const auto& run : runs) {
        const std::vector<Point> own = centred(run);
        points.insert(points.end(), own.begin(), own.end());
    }
    const int frames = static_cast<int>(points.size() - runs.size());
    const int discarded = static_cast<int>(samples_.size()) - 1 - frames;
    if (frames < min_frames || frames < 2 * discarded)
        return std::nullopt;

    double sxx = 0, sxy = 0;
    for (const Point& point : points) {
        sxx += point.frame * point.frame;
        sxy += point.frame * point.time;
    }
    const double period = sxy / sxx;

    double squares = 0, lagged = 0, previous = 0;
    for (const Point& point : points) {
        const double residual = point.time - period * point.frame;
        squares += residual * residual;
        lagged += residual * previous;
        previous = residual;
    }
    const double variance = squares / (frames - 1);
    // Errors that drift together are worth fewer independent samples.
    const double correlation = squares > 0 ? std::clamp(lagged / squares, 0.0, 0.98) : 0;
    const double inflation = (1 + correlation) / (1 - correlation);
    const double standard_error =
        std::sqrt((variance * inflation + timestamp_step * timestamp_step / 12) / sxx);

    const Frequency rate = Frequency::from_period(Seconds(period));
    return RefreshEstimate{rate, rate * (coverage_factor(frames - 1) * standard_error / period),
                           Seconds(std::sqrt(variance)), frames, discarded};
}

} // namespace panelkit
