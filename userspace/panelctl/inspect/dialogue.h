// SPDX-License-Identifier: MIT
#pragma once

#include "inspect/unit.h"
#include "pattern/image.h"

namespace panelkit
{

/// The operator's terminal, and the panel under test.
class Station
{
public:
    virtual ~Station() = default;

    virtual void say(const std::string& text) = 0;
    /// Nothing at the end of input, or after a signal.
    virtual std::optional<std::string> ask(const std::string& prompt) = 0;
    /// With `cross`, lines across the picture point at that pixel.
    virtual void show(const std::string& pattern, std::optional<std::pair<int, int>> cross) = 0;
    virtual Seconds now() = 0;
};

/// The viewing conditions and the steps, for reading before the first unit.
std::string describe_procedure(const Spec& spec);
/// The kinds of defect, with their limits.
std::string describe_defects(const Spec& spec);

/// Leads the operator through the steps and the readings, which add to the `earlier` ones. If the operator
/// leaves before the end there is nothing, unless the unit is already beyond its limits.
std::optional<Observations> inspect_unit(const Spec& spec, Station& station, const Readings& earlier = {},
                                         bool strict = false);

} // namespace panelkit
