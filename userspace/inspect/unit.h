// SPDX-License-Identifier: MIT
#pragma once

#include "inspect/defect.h"
#include "inspect/readings.h"

namespace panelkit
{

/// What was found on one module.
struct Observations {
    std::optional<std::vector<Defect>> defects; ///< nothing if nobody looked
    Readings readings;
};

/// Checks, with the classes of those that failed.
struct Findings {
    Checks checks;
    Strings severities;

    void add(const Check& check, const std::string& severity);
};

/// defect.<kind>, defect.<kind>-spacing, defect.<total> and defect.<total>-spacing. A size that no band
/// covers, or that two bands judge differently, warns.
void check_defects(const Spec& spec, const std::vector<Defect>& defects, Findings& findings);

/// optical.<key>, for each limit of the spec. One with none of its readings is a skip, and one with only some
/// of them inconclusive.
void check_optical(const OpticalSpec& spec, const Readings& readings, Findings& findings);

Findings judge_unit(const Spec& spec, const Observations& observations);

} // namespace panelkit
