// SPDX-License-Identifier: MIT
#pragma once

#include "check/check.h"
#include "spec/table.h"

namespace panelkit
{

/// [supply.<rail>]
struct Supply {
    std::string rail;
    Limit voltage;             ///< a negative rail by its magnitude
    Strings properties;        ///< the device-tree properties that may feed it, preferred first
    bool on_backlight = false; ///< they are the backlight node's, not the panel node's
};

/// `table` is [supply].
std::vector<Supply> parse_supplies(const Table& table);

/// The check "supply.<rail>". On a side with no bound, more than 10 % from the typical voltage warns.
Check check_supply(const Supply& supply, Voltage voltage);

} // namespace panelkit
