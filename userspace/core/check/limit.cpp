// SPDX-License-Identifier: MIT
#include "check/limit.h"

#include "util/format.h"
#include "util/text.h"

#include <cmath>

namespace panelkit
{
namespace
{

/// Absorbs the rounding of unit conversions, so that a value equal to a bound is inside it.
double rounding(double bound)
{
    return std::abs(bound) * 1e-12;
}

} // namespace

std::string_view to_string(Basis basis)
{
    constexpr std::string_view names[] = {"datasheet", "reference", "assumed"};
    return names[static_cast<int>(basis)];
}

std::string to_string(const Citation& citation)
{
    if (citation.basis == Basis::Datasheet)
        return citation.source;
    return fmt::format("{}: {}", to_string(citation.basis), citation.source);
}

// Both are written so that NaN is outside.
bool Limit::below(double value) const
{
    return min && !(value >= *min - rounding(*min));
}

bool Limit::above(double value) const
{
    return max && !(value <= *max + rounding(*max));
}

std::string Limit::range() const
{
    if (min && max && *min == *max)
        return "exactly " + format(*min);
    if (min && max)
        return fmt::format("{} to {}", format_number(*min / unit.scale), format(*max));
    if (min)
        return "at least " + format(*min);
    if (max)
        return "at most " + format(*max);
    return typ ? "nominally " + format(*typ) : "any value";
}

} // namespace panelkit
