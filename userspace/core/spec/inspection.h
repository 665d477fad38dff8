// SPDX-License-Identifier: MIT
#pragma once

#include "spec/condition.h"
#include "spec/table.h"

#include <map>

namespace panelkit
{

/// "critical", "major", "minor": the classes of defect.
const Strings& severity_names();
/// "A" (the active area), "B" (the visible rim), "C" (covered once installed).
const Strings& zone_names();

/// How many defects there may be, and how close together.
struct Allowance {
    Strings zones;
    std::optional<int> count;
    std::optional<Condition> spacing;
    Citation citation;
};

/// One row of a defect's table.
struct DefectBand {
    Condition when;
    Allowance allowance;
    bool ignored = false;
    std::string counts_as; ///< the kind whose table applies instead, or ""
};

struct DefectKind {
    /// A dot is a sub-pixel, a spot has a diameter and a line a length and a width. A fault is just there.
    enum class Shape { Dot, Spot, Line, Fault };

    std::string name, description, severity;
    Shape shape = Shape::Fault;
    Strings ignored_in; ///< zones
    std::vector<DefectBand> bands;
    Citation citation;
};

/// A limit over all defects of some kinds that are not ignored. Each dot of a cluster counts.
struct DefectTotal {
    std::string name, severity;
    Strings kinds;
    Allowance allowance;
};

struct InspectionStep {
    std::string pattern, look_for;
    std::optional<Limit> time;
};

/// Acceptable quality levels in per cent, by severity or "total". Zero allows no such defect.
struct QualityLevels {
    std::map<std::string, double> percent;
    Citation citation;
};

/// [inspection]: the datasheet's standard for incoming goods.
struct InspectionSpec {
    Strings conditions;
    std::vector<InspectionStep> steps;
    std::vector<DefectKind> kinds;
    std::vector<DefectTotal> totals;
    QualityLevels aql;
    Citation citation;

    /// Throws, with a suggestion, if there is none of that name.
    const DefectKind& kind(std::string_view name) const;
};

InspectionSpec parse_inspection(const Table& table);

/// The levels that the sampling tables have a column for, rising.
const std::vector<double>& standard_quality_levels();
/// "0.65" or "0.65 %"; throws unless it is zero or a standard level.
double parse_quality_level(std::string_view text);

} // namespace panelkit
