// SPDX-License-Identifier: MIT
#pragma once

#include "spec/table.h"

#include <map>

namespace panelkit
{

/// [optical]
struct OpticalSpec {
    /// By key: luminance, contrast, uniformity, variation, gamma, crosstalk, white-x, white-y, red-x and so
    /// on. One may have only a typical value.
    std::map<std::string, Limit> limits;
    std::optional<int> points; ///< of uniformity and variation
    std::vector<int64_t> gamma_levels;
    Strings minor;        ///< the keys whose failure is a minor defect; the others are major
    Strings disputed_max; ///< the keys whose maximum the datasheet both allows and excludes
};

/// "white-x", "white-y", "red-x", ...
const Strings& chromaticity_names();

OpticalSpec parse_optical(const Table& table);

} // namespace panelkit
