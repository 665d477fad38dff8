// SPDX-License-Identifier: MIT
#include "spec/optical.h"

namespace panelkit
{

const Strings& chromaticity_names()
{
    static const Strings names = {"white-x", "white-y", "red-x",  "red-y",
                                  "green-x", "green-y", "blue-x", "blue-y"};
    return names;
}

OpticalSpec parse_optical(const Table& table)
{
    OpticalSpec spec;
    Strings keys = {"luminance", "contrast", "uniformity", "variation", "gamma", "crosstalk"};
    keys.insert(keys.end(), chromaticity_names().begin(), chromaticity_names().end());
    for (const std::string& key : keys) {
        const Dimension dimension = key == "luminance"    ? Dimension::Luminance
                                    : key == "uniformity" ? Dimension::Ratio
                                                          : Dimension::Number;
        if (const auto limit = table.optional_nominal(key, dimension))
            spec.limits[key] = *limit;
    }
    if (table.has("points"))
        spec.points = table.integer("points", 2, 99);
    if (spec.limits.contains("gamma")) {
        spec.gamma_levels = table.integers("gamma-levels", 1, 255);
        std::erase(spec.gamma_levels, 255);
        if (spec.gamma_levels.empty())
            table.reject("gamma-levels", "name a level below 255");
    }
    if (table.has("minor"))
        spec.minor = table.choices("minor", keys);
    if (table.has("disputed-max"))
        spec.disputed_max = table.choices("disputed-max", keys);
    return spec;
}

} // namespace panelkit
