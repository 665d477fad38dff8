// SPDX-License-Identifier: MIT
#include "touch/targets.h"
#include "util/format.h"

namespace panelkit
{
namespace
{

constexpr Unit millimetres{"mm", 1e-3, Dimension::Length};
/// No finger misses by this share of the diagonal.
constexpr double gross_error = 0.1;

std::string describe(const Matrix& orientation)
{
    const AxisProperties fault = AxisProperties::from(orientation);
    Strings parts;
    if (fault.inverted_x)
        parts.emplace_back("X is mirrored");
    if (fault.inverted_y)
        parts.emplace_back("Y is mirrored");
    if (fault.swapped)
        parts.emplace_back("X and Y are swapped");
    return join(parts, " and ");
}

} // namespace

std::vector<Position> place_targets(const Glass& glass)
{
    const double near = glass.round ? 0.22 : 0.12, far = 1 - near;
    std::vector<Position> targets = {{near, near}, {far, near}, {far, far}, {near, far}, {0.5, 0.5}};
    for (Position& target : targets)
        target = glass.centre_of(glass.column(target), glass.row(target));
    return targets;
}

Limit default_touch_error()
{
    return {.max = 3e-3, .unit = millimetres, .citation = {Basis::Assumed, "about what a finger can aim at"}};
}

TargetResult judge_targets(const Glass& glass, const std::vector<Position>& targets,
                           const std::vector<std::optional<Position>>& taps, const Limit& error)
{
    std::vector<Position> touched, aimed;
    Strings silent;
    for (size_t i = 0; i < targets.size(); i++) {
        if (const auto& tap = taps[i]) {
            touched.push_back(*tap);
            aimed.push_back(targets[i]);
        } else {
            silent.push_back(fmt::format("({}, {})", glass.column(targets[i]), glass.row(targets[i])));
        }
    }
    if (touched.empty())
        return {{inconclusive("touch.response",
                              "no touch came. If there was one, check the interrupt line and the reset")}};

    TargetResult result;
    result.checks.push_back(
        silent.empty() ? passed("touch.response", fmt::format("all {} targets got a touch", targets.size()))
                       : failed("touch.response", "no touch came for the target at " + join(silent)));
    // Three points fit any matrix, and so prove none.
    if (touched.size() < 4) {
        result.checks.push_back(inconclusive("touch.orientation", "fewer than four targets got a touch"));
        return result;
    }

    const auto worst_mm = [&](const Matrix& matrix) {
        double worst = 0;
        for (size_t i = 0; i < touched.size(); i++)
            worst = std::max(worst, glass.distance_mm(matrix(touched[i]), aimed[i]));
        return worst;
    };
    const double gross_mm = gross_error * glass.diagonal_mm();
    const auto fit = Matrix::fit(touched, aimed);
    if (!fit || worst_mm(*fit) > gross_mm) {
        result.checks.push_back(failed("touch.orientation",
                                       "the touches do not follow the targets under any matrix: an axis is "
                                       "stuck or noisy, or a target was missed"));
    } else {
        const Matrix orientation = fit->orientation();
        result.checks.push_back(orientation == Matrix()
                                    ? passed("touch.orientation", "the axes run as the picture's do")
                                    : failed("touch.orientation", describe(orientation)));
        // Where turning the axes is enough, the scatter of a finger is kept out of the matrix.
        const bool enough = !error.above(worst_mm(orientation) * 1e-3) && worst_mm(orientation) <= gross_mm;
        if (!enough || orientation != Matrix())
            result.correction = enough ? orientation : *fit;
    }

    const std::string advice =
        result.correction ? fmt::format("the correction leaves {:.1f} mm", worst_mm(*result.correction)) : "";
    Check check = judge("touch.error", "the largest distance from a target",
                        {std::round(worst_mm({}) * 100) * 1e-5, millimetres}, error, advice);
    if (check.status == Status::Warn && worst_mm({}) > gross_mm)
        check.status = Status::Fail;
    result.checks.push_back(check);
    return result;
}

} // namespace panelkit
