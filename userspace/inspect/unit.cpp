// SPDX-License-Identifier: MIT
#include "inspect/unit.h"

namespace panelkit
{

void Findings::add(const Check& check, const std::string& severity)
{
    checks.push_back(check);
    if (check.status != Status::Fail)
        return;
    checks.back().message += "; a " + severity + " defect";
    if (!contains(severities, severity))
        severities.push_back(severity);
}

Findings judge_unit(const Spec& spec, const Observations& observations)
{
    Findings findings;
    if (observations.defects)
        check_defects(spec, *observations.defects, findings);
    else
        findings.checks.push_back(
            skipped("defect.all", "no list of defects was given, so the unit does not count towards a lot"));
    if (observations.readings.empty())
        findings.checks.push_back(skipped("optical.all", "no readings were given"));
    else
        check_optical(spec.optical, observations.readings, findings);
    return findings;
}

} // namespace panelkit
