// SPDX-License-Identifier: MIT
#pragma once

#include "model/module.h"

namespace panelkit
{

/// The PWM limits, the order of backlight and picture, and the response to brightness levels.
class BacklightRules
{
public:
    BacklightRules(const Spec& spec, const Module& module, Findings& findings)
        : spec_(spec), module_(module), findings_(findings)
    {
    }

    void pwm_changed(const event::Pwm& pwm);
    /// Call after the module has taken an event.
    void module_changed();
    /// Userspace has set this level. Levels come in rising order, from 0.
    void level_set(const event::Brightness& brightness);

private:
    const Spec& spec_;
    const Module& module_;
    Findings& findings_;
    bool was_on_ = false, was_exposed_ = false;
    double lowest_ = 0, last_ = 0;
};

} // namespace panelkit
