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

    // Call these after the module has taken the change.
    void check_voltage(const std::string& rail_or_pin);
    void check_unpowered();

    /// The display has had time to settle.
    void at_rest(event::Rest::State state);
    void gpio_failed() { gpio_failed_ = true; }
    void finish();

private:
    const Spec& spec_;
    const Module& module_;
    Findings& findings_;
    std::set<std::string> offenders_;
    std::set<event::Rest::State> cuts_power_;
    bool gpio_failed_ = false;
};

} // namespace panelkit
