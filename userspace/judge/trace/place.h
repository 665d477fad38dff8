// SPDX-License-Identifier: MIT
#pragma once

#include "trace/record.h"
#include "util/location.h"

namespace panelkit
{

/// The field that any record may have for its place: "FILE:LINE,FILE:LINE...", the location and then its
/// callers. A byte of a file's name may be written as %XX.
inline constexpr std::string_view place_field = "at";

/// The value of that field, for a place that has a location.
std::string to_field(const Place& place);

/// An empty place if the record has none. Throws if the field is malformed.
Place read_place(const Record& record);

} // namespace panelkit
