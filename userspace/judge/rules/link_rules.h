// SPDX-License-Identifier: MIT
#pragma once

#include "model/module.h"
#include "rules/findings.h"

namespace panelkit
{

/// Whether the straps, the data mapping, the pixel format and the polarities of a video link suit the module.
class LinkRules
{
public:
    LinkRules(const Module& module, Findings& findings)
        : spec_(module.spec()), module_(module), findings_(findings)
    {
    }

    void intend(const event::Intent& intent);
    // Call these before the module takes the change.
    void video_changes();
    void pin_changes(const std::string& pin);
    /// Call after the module has taken any event.
    void module_changed();
    void finish();

private:
    void check_strap(const Strap& strap);
    void check_format();
    void check_mapping();

    const Spec& spec_;
    const Module& module_;
    Findings& findings_;
    std::map<std::string, std::string> intended_;
    bool changed_ = false, had_power_ = false, was_lit_ = false;
    std::optional<Polarity> checked_polarity_;
};

} // namespace panelkit
