// SPDX-License-Identifier: MIT
#pragma once

#include "inspect/record.h"

namespace panelkit
{

struct SamplingPlan {
    int64_t sample = 0;
    int accept = 0; ///< the most defective units with which the lot is accepted
    bool operator==(const SamplingPlan&) const = default;
};

/// Single sampling for normal inspection at general level II, as in MIL-STD-105E. An AQL of zero takes the
/// lot size's own sample and allows none.
SamplingPlan sampling_plan(int64_t lot_size, double aql_percent);

/// lot.<class> for each AQL, on the first units. Unless they already reject the lot, it is inconclusive if
/// too few were inspected in full, or if the incomplete ones among them could reject it.
Checks check_lot(const QualityLevels& levels, int64_t lot_size, const std::vector<UnitRecord>& all);

} // namespace panelkit
