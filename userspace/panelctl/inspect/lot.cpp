// SPDX-License-Identifier: MIT
#include "inspect/lot.h"

#include "util/error.h"

#include <algorithm>

namespace panelkit
{
namespace
{

// By code letter, A to R: the largest lot that takes it at level II, and its sample.
constexpr int64_t largest_lots[] = {8,   15,   25,   50,     90,     150,     280,
                                    500, 1200, 3200, 10'000, 35'000, 150'000, 500'000};
constexpr int64_t samples[] = {2, 3, 5, 8, 13, 20, 32, 50, 80, 125, 200, 315, 500, 800, 1250, 2000};

/// Whether finishing the unit's inspection could yet make it defective in this class.
bool is_open(const UnitRecord& unit, const std::string& name)
{
    if (unit.verdict == "incomplete")
        return true;
    if (!unit.left || name == "total")
        return false;
    // A unit that was left at a rejection may hide a graver defect.
    for (const std::string& severity : severity_names()) {
        if (contains(unit.severities, severity))
            return false;
        if (severity == name)
            return true;
    }
    return false;
}

Check check_class(const std::string& name, double aql, const Citation& citation, int64_t lot_size,
                  const std::vector<UnitRecord>& units, Checks& remarks)
{
    const SamplingPlan plan = sampling_plan(lot_size, aql);
    Strings defective, beyond, open;
    for (size_t i = 0; i < units.size(); i++) {
        const bool counts = static_cast<int64_t>(i) < plan.sample || aql == 0;
        if (name == "total" ? !units[i].severities.empty() : contains(units[i].severities, name))
            (counts ? defective : beyond).push_back(units[i].serial);
        else if (counts && is_open(units[i], name))
            open.push_back(units[i].serial);
    }
    if (!beyond.empty())
        remarks.push_back(warned("lot.beyond-sample",
                                 fmt::format("also defective ({}), but after that class's sample of {}: {}",
                                             name, plan.sample, join(beyond))));

    Check check = judge(CheckId("lot.*").with(name),
                        fmt::format("at AQL {}, the number of defective units in the sample of {}",
                                    format_number(aql), plan.sample),
                        static_cast<int>(defective.size()), {.max = plan.accept, .citation = citation},
                        "reject the lot: " + join(defective));
    if (check.status == Status::Pass && static_cast<int>(defective.size() + open.size()) > plan.accept)
        return inconclusive(
            check.id,
            fmt::format("with {} defective of {} allowed, the lot depends on finishing the inspection of {}",
                        defective.size(), plan.accept, join(open)));
    const int64_t done = std::count_if(units.begin(), units.end(),
                                       [](const UnitRecord& unit) { return unit.verdict != "incomplete"; });
    check.partial = done < plan.sample || !open.empty();
    if (check.status == Status::Pass && done < plan.sample)
        return inconclusive(
            check.id,
            fmt::format("{} of the {} units of the sample are inspected, with {} defective of {} allowed",
                        done, plan.sample, defective.size(), plan.accept));
    return check;
}

} // namespace

SamplingPlan sampling_plan(int64_t lot_size, double aql_percent)
{
    if (lot_size < 1)
        throw Error("a lot has at least one unit");
    const int letter =
        static_cast<int>(std::lower_bound(std::begin(largest_lots), std::end(largest_lots), lot_size) -
                         std::begin(largest_lots));
    if (aql_percent == 0)
        return {std::min(samples[letter], lot_size), 0};

    // The table is the same along each diagonal. One holds the plans that accept none, with arrows to it from
    // above and from the next; the one after that points down; then the acceptance numbers rise.
    const std::vector<double>& levels = standard_quality_levels();
    const int column =
        static_cast<int>(std::find(levels.begin(), levels.end(), aql_percent) - levels.begin());
    constexpr int accept_none = 14, accept_one = 17, accepts[] = {1, 2, 3, 5, 7, 10, 14, 21};
    const int diagonal =
        letter + column <= accept_none + 1
            ? accept_none
            : std::clamp<int>(letter + column, accept_one, accept_one + std::size(accepts) - 1);
    return {std::min(samples[diagonal - column], lot_size),
            diagonal == accept_none ? 0 : accepts[diagonal - accept_one]};
}

Checks check_lot(const QualityLevels& levels, int64_t lot_size, const std::vector<UnitRecord>& all)
{
    if (static_cast<int64_t>(all.size()) > lot_size)
        throw Error("there are records of {} units, more than the lot of {}", all.size(), lot_size);
    Strings incomplete, doubtful, repeated, restarted, unlimited;
    for (const UnitRecord& unit : all) {
        if (unit.verdict == "incomplete")
            incomplete.push_back(unit.serial);
        if (unit.set_aside)
            restarted.push_back(unit.serial);
        if (unit.warned && unit.verdict == "accept")
            doubtful.push_back(unit.serial);
        if (unit.overturned)
            repeated.push_back(unit.serial);
        if (std::any_of(unit.severities.begin(), unit.severities.end(),
                        [&](const std::string& severity) { return !levels.percent.contains(severity); }) &&
            !levels.percent.contains("total"))
            unlimited.push_back(unit.serial);
    }

    Checks checks, remarks;
    for (const auto& [name, aql] : levels.percent)
        checks.push_back(check_class(name, aql, levels.citation, lot_size, all, remarks));
    append(checks, remarks);
    if (!unlimited.empty())
        checks.push_back(inconclusive("lot.other-classes",
                                      "rejected for a class of defect that has no AQL: " + join(unlimited)));
    const auto warn_of = [&](const Strings& serials, CheckId id, const std::string& what) {
        if (!serials.empty())
            checks.push_back(warned(id, what + ": " + join(serials)));
    };
    warn_of(doubtful, "lot.warnings", "accepted with warnings");
    warn_of(repeated, "lot.reinspected", "rejected once, and counted by a later inspection");
    warn_of(restarted, "lot.set-aside", "what an incomplete inspection found is not in the verdict of");
    warn_of(incomplete, "lot.incomplete", "their inspection is incomplete");
    return checks;
}

} // namespace panelkit
