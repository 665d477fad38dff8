// SPDX-License-Identifier: MIT
#pragma once

#include "timing/solver.h"

namespace panelkit
{

/// Every way to lay out one direction that the registers and the datasheet's rows leave. Each constraint is
/// a range on a part or on a sum of neighbouring parts, so the possible totals are a range without gaps.
class AxisSpace
{
public:
    /// `name` is "h" or "v".
    AxisSpace(std::string name, int active, const AxisRegisters& registers);

    void restrict_to(const AxisLimits& limits);

    /// Which constraints cannot be met together, if any.
    std::optional<std::string> why_empty() const;
    IntRange totals() const;
    double typical_total() const;
    /// Porches and a pulse for one of totals(), as near to the typical ones as can be.
    Axis split(int total) const;

private:
    /// The pulse and the back porch together.
    IntRange tail() const;

    std::string name_;
    int active_;
    AxisRegisters registers_;
    AxisRegisters rows_{{0}, {0}, {0}, {0}}; ///< the datasheet's, with blanking folded into the total
    IntRange tail_row_{0};
    std::optional<double> typical_total_, typical_sync_, typical_back_porch_, typical_tail_;
};

} // namespace panelkit
