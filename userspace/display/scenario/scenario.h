// SPDX-License-Identifier: MIT
#pragma once

#include "scenario/plan.h"
#include "scenario/screen.h"
#include "scenario/system.h"

namespace panelkit
{

/// Puts a panel through its life, in guest time and without waiting for the host. It judges nothing.
class Scenario
{
public:
    explicit Scenario(const Plan& plan) : plan_(plan) {}

    /// A step that fails is recorded and ends the run. The display is left lit, for the power-off to handle.
    void run();

private:
    void begin(const std::string& step);
    SysfsDevice panel() const { return SysfsDevice::of_node(plan_.panel_node); }
    void light(std::string_view look);
    void rest_blanked();
    void unbind();

    void probe();
    void first_light();
    void patterns();
    void flips();
    void backlight();
    void idle();
    void blank();
    void standby();
    void suspend();
    void rebind();

    void fault_operations();
    void fault_te();
    void fault_late();

    const Plan& plan_;
    std::string step_;
    std::optional<Screen> screen_;
};

} // namespace panelkit
