// SPDX-License-Identifier: MIT
#include "inspect/unit.h"
#include "util/format.h"

#include <algorithm>
#include <cmath>
#include <functional>

namespace panelkit
{
namespace
{

/// Where the datasheet does not say how many points there are, the fewest that any of them uses.
constexpr int fewest_points = 5;

/// How one limit is worked out: from which readings, and by what formula.
struct Formula {
    std::string what;
    Strings needs;
    std::function<double(const std::vector<double>&)> value;
};

Strings numbered(std::string_view prefix, int count)
{
    Strings names;
    for (int i = 1; i <= count; i++)
        names.push_back(fmt::format("{}-{}", prefix, i));
    return names;
}

double max_over_min(const std::vector<double>& values)
{
    const auto [low, high] = std::minmax_element(values.begin(), values.end());
    return *high / *low;
}

int point_count(const OpticalSpec& spec, const Readings& readings)
{
    // An extra point that was measured counts: it can only make the spread wider.
    int count = spec.points.value_or(fewest_points);
    for (const auto& [name, value] : readings)
        if (name.starts_with("point-"))
            count = std::max<int>(count, static_cast<int>(parse_integer(name.substr(6)).value_or(0)));
    return count;
}

/// Each level has its own exponent against full white; the one furthest outside, or from the middle, stands
/// for the curve.
Formula gamma_formula(const OpticalSpec& spec, const Limit& limit, const Readings& readings)
{
    Formula formula{"gamma"};
    for (const int64_t level : spec.gamma_levels)
        formula.needs.push_back(fmt::format("grey-{}", level));
    formula.needs.emplace_back(readings.contains("white") && !readings.contains("grey-255") ? "white"
                                                                                            : "grey-255");

    const double black = readings.contains("black") ? readings.at("black") : 0;
    const double middle = limit.min && limit.max ? (*limit.min + *limit.max) / 2 : limit.max ? 0 : 100;
    double worst = NAN;
    for (size_t i = 0; i + 1 < formula.needs.size(); i++) {
        if (!readings.contains(formula.needs[i]) || !readings.contains(formula.needs.back()))
            continue;
        const double share = std::max(readings.at(formula.needs[i]) - black, 0.0) /
                             std::max(readings.at(formula.needs.back()) - black, 1e-9);
        const double gamma = std::log(share) / std::log(static_cast<double>(spec.gamma_levels[i]) / 255);
        if (std::isnan(worst) || std::abs(gamma - middle) > std::abs(worst - middle)) {
            worst = gamma;
            formula.what = fmt::format("gamma at level {}, the furthest out,", spec.gamma_levels[i]);
        }
    }
    formula.value = [worst](const auto&) { return worst; };
    return formula;
}

Formula formula_for(const std::string& key, const OpticalSpec& spec, const Readings& readings)
{
    const auto first = [](const std::vector<double>& values) { return values.front(); };
    if (key == "luminance")
        return {"white luminance", {"white"}, first};
    if (key == "contrast")
        return {
            "white over black", {"black", "white"}, [](const std::vector<double>& v) { return v[1] / v[0]; }};
    if (key == "uniformity")
        return {"the dimmest point over the brightest", numbered("point", point_count(spec, readings)),
                [](const std::vector<double>& values) { return 1 / max_over_min(values); }};
    if (key == "variation")
        return {"the brightest point over the dimmest", numbered("point", point_count(spec, readings)),
                max_over_min};
    if (key == "crosstalk")
        return {"the largest of the four over the smallest", numbered("crosstalk", 4), max_over_min};
    if (key == "gamma")
        return gamma_formula(spec, spec.limits.at(key), readings);
    return {key, {key}, first};
}

Check check_limit(const std::string& key, const Formula& formula, const OpticalSpec& spec,
                  const Readings& readings)
{
    const CheckId id = CheckId("optical.*").with(key);
    const Limit& limit = spec.limits.at(key);
    std::vector<double> values;
    Strings missing;
    for (const std::string& name : formula.needs) {
        if (readings.contains(name))
            values.push_back(readings.at(name));
        else
            missing.push_back(name);
    }
    // White alone is the luminance's reading, and no start on another limit.
    if (values.size() ==
        (formula.needs.size() > 1 && formula.needs.back() == "white" && readings.contains("white")))
        return skipped(id, "not measured");
    // More points can only widen a spread.
    if (!missing.empty() && values.size() >= 2 && contains({"uniformity", "variation", "crosstalk"}, key)) {
        const double so_far = formula.value(values);
        if (key == "uniformity" ? limit.below(so_far) : limit.above(so_far)) {
            Check check = judge(id, formula.what, {so_far, limit.unit}, limit,
                                "no value of " + join(missing) + " can mend that");
            check.partial = true;
            if (check.status == Status::Fail)
                return check;
        }
    }
    if (!missing.empty())
        return inconclusive(id, "these readings are missing: " + join(missing));

    const double value = formula.value(values);
    Check check = judge(id, formula.what, {value, limit.unit}, limit);
    if (key == "contrast" && values.front() == 0 && check.status == Status::Pass)
        return warned(id, "black reads 0, which is below the meter's range, so the contrast is not known");
    if (check.status == Status::Pass && contains(spec.disputed_max, key) && limit.above(value * (1 + 1e-9))) {
        check.status = Status::Warn;
        check.message += "; the datasheet both allows and excludes exactly this value";
    }
    return check;
}

} // namespace

void check_optical(const OpticalSpec& spec, const Readings& readings, UnitFindings& findings)
{
    Strings used;
    for (const auto& [key, limit] : spec.limits) {
        const Formula formula = formula_for(key, spec, readings);
        used.insert(used.end(), formula.needs.begin(), formula.needs.end());
        findings.add(check_limit(key, formula, spec, readings),
                     contains(spec.minor, key) ? "minor" : "major");
    }
    Strings unused;
    for (const auto& [name, value] : readings)
        if (!contains(used, name))
            unused.push_back(name);
    if (!unused.empty())
        findings.checks.push_back(
            skipped("optical.other", "recorded, but the spec has no limit on them: " + join(unused)));
}

} // namespace panelkit
