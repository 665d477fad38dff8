// SPDX-License-Identifier: MIT
#pragma once

#include "model/module.h"

#include <set>

namespace panelkit
{

/// Rail voltages, signals into an unpowered module, and rails left on.
class PowerRules
{
public:
    PowerRules(const Spec& spec, const Module& module, Findings& findings)
        : spec_(spec), module_(module), findings_(findings)
    {
    }

    /// Call after the module has taken a record.
    void inputs_changed(const Record& record);
    /// The display is "blanked", "suspended", "unbound" or "shut down", and has had time to settle.
    void at_rest(std::string_view state);
    void gpio_failed() { gpio_failed_ = true; }
    void finish();

private:
    void check_unpowered();

    const Spec& spec_;
    const Module& module_;
    Findings& findings_;
    std::set<std::string> offenders_, cuts_power_;
    bool gpio_failed_ = false;
};

} // namespace panelkit
