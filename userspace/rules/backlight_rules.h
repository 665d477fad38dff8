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

    /// Call after the module has taken a record.
    void inputs_changed(const Record& record);
    /// Userspace has set this level. Levels come in rising order, from 0.
    void level_set(const Record& record);

private:
    const Spec& spec_;
    const Module& module_;
    Findings& findings_;
    bool was_on_ = false, was_exposed_ = false;
    double lowest_ = 0, last_ = 0;
};

} // namespace panelkit
