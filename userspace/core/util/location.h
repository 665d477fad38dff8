// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace panelkit
{

/// A line of a file, counted from 1.
struct Location {
    std::string file;
    int line = 0;

    bool operator==(const Location&) const = default;
};

/// "FILE:LINE"
inline std::string to_string(const Location& location)
{
    return location.file + ':' + std::to_string(location.line);
}

/// Where something was done: a call in a driver and the calls that led to it, or a line of an init table.
struct Place {
    std::optional<Location> location;
    std::vector<Location> callers; ///< the innermost first
};

} // namespace panelkit
