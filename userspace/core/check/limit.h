// SPDX-License-Identifier: MIT
#pragma once

#include "util/location.h"
#include "util/quantity.h"

#include <optional>
#include <string>

namespace panelkit
{

/// `Reference` is a public document other than the module's datasheet.
enum class Basis { Datasheet, Reference, Assumed };
std::string_view to_string(Basis basis);

/// Where a fact comes from.
struct Citation {
    Basis basis = Basis::Datasheet;
    std::string source;
    std::optional<Location> location; ///< of the limit or the rule, in its spec
};
/// The source, with the basis unless that is the datasheet.
std::string to_string(const Citation& citation);

/// One row of a datasheet. The bounds are inclusive.
struct Limit {
    std::optional<double> min, typ, max; ///< in the base unit (s, Hz, V; a ratio as a fraction)
    Unit unit;                           ///< the unit that reports use
    Citation citation;

    bool below(double value) const;
    bool above(double value) const;
    bool admits(double value) const { return !below(value) && !above(value); }
    /// A base-unit value in this limit's unit: "74.25 MHz".
    std::string format(double value, int digits = 6) const { return to_string({value, unit}, digits); }
    /// "52 to 71 MHz", "at least 200 ms", "exactly 88 px".
    std::string range() const;
};

} // namespace panelkit
