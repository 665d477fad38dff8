// SPDX-License-Identifier: MIT
#include "rules/power_rules.h"

#include "util/error.h"

namespace panelkit
{

void PowerRules::check_voltage(const std::string& rail_or_pin)
{
    const Supply* supply = spec_.find_supply(rail_or_pin);
    const Inputs::Rail* rail = supply ? &module_.inputs().rails().at(supply->rail) : nullptr;
    if (rail && rail->on)
        findings_.note(rail->voltage ? check_supply(*supply, *rail->voltage)
                                     : skipped("supply." + supply->rail,
                                               "a GPIO switches it, so the trace has no voltage"));
}

void PowerRules::check_unpowered()
{
    const Inputs& inputs = module_.inputs();
    const Signals& signals = module_.signals();
    const std::string logic = logic_rail(spec_.supplies);
    const std::string no_power = logic.empty() ? "every rail is off" : logic + " is off";

    // Each is reported when it starts, not at every record for as long as it lasts.
    std::set<std::string> offenders;
    const auto offend = [&](const std::string& what, const std::string& cause, bool certain) {
        offenders.insert(what);
        if (offenders_.contains(what))
            return;
        const std::string message =
            fmt::format("{} while {}, and feeds the module through its protection diodes; keep it low until "
                        "the module has power, and check its polarity",
                        what, cause);
        findings_.note(certain ? failed("sequence.unpowered", message)
                               : warned("sequence.unpowered", message));
    };

    for (const auto& [name, line] : inputs.lines()) {
        if (line.tied || line.level != true)
            continue;
        const Pin* pin = spec_.find_pin(name);
        if (pin && !pin->rail.empty() && !signals[pin->rail])
            offend(name + " is driven high", pin->rail + " is off", true);
        // A pin that the spec lacks may be a load switch's enable.
        else if (!pin && !inputs.logic_powered() && name != backlight_enable_pin && !name.starts_with("gpio"))
            offend(name + " is driven high", no_power, false);
    }

    if (!inputs.logic_powered()) {
        const auto& link = module_.link();
        if (link && !link->command_mode)
            offend("video is on", no_power, true);
        else if (signals["dsi"])
            offend("the DSI link is up", no_power, !logic.empty());
        if (signals["pwm"] && spec_.backlight)
            offend("the PWM runs", no_power, true);
    } else if (signals["video"] || signals["awake"]) {
        findings_.note(
            passed("sequence.unpowered", "no signal was driven into the module while it had no power"));
    }
    offenders_ = std::move(offenders);
}

void PowerRules::at_rest(event::Rest::State state)
{
    using enum event::Rest::State;
    const Controller* controller = module_.controller();
    if (state == Blanked && controller && controller->in_standby()) {
        for (const std::string& name : spec_.controller->off_in_standby)
            findings_.note(judge_rule(
                "supply.standby", !module_.signals()[name],
                fmt::format("{} is {} in deep standby", name, module_.signals()[name] ? "on" : "off"),
                spec_.controller->citation, "switch it off"));
        return;
    }

    // A GPIO that failed cannot tell its driver so.
    if (findings_.excused() && !gpio_failed_ && !offenders_.empty() && !spec_.pins.empty())
        findings_.insist(failed("sequence.unpowered",
                                "after the injected fault, " + *offenders_.begin() + " with the module off"));
    gpio_failed_ = false;

    Strings left_on;
    bool any_switched = false;
    for (const auto& [name, rail] : module_.inputs().rails()) {
        any_switched |= !rail.always_on;
        if (rail.on && !rail.always_on)
            left_on.push_back(name);
    }

    if (!any_switched)
        return findings_.insist(skipped("supply.off", "the board has no rail that can be switched off"));
    if (left_on.empty()) {
        cuts_power_.emplace(state);
        return findings_.insist(passed("supply.off", "every rail went off with the display"));
    }

    // A driver may choose to keep a dark panel powered. It has leaked a rail if it did not choose that the
    // last time, or if it is gone.
    const bool leaked =
        cuts_power_.contains(state) || state == Unbound || (state == ShutDown && !spec_.supplies.empty());
    const std::string seen = fmt::format("{} left on with the display {}", join(left_on), to_string(state));
    findings_.insist(leaked ? failed("supply.off", seen + "; balance each regulator_enable()")
                            : warned("supply.off", seen + ", which costs power"));
}

void PowerRules::finish()
{
    for (const Supply& supply : spec_.supplies) {
        const std::string id = "supply." + supply.rail;
        if (!module_.inputs().rails().contains(supply.rail))
            findings_.conclude(failed(id, fmt::format("the board has no rail '{0}'; give a regulator "
                                                      "panelkit,rail = \"{0}\"",
                                                      supply.rail)));
        else if (!findings_.has(id))
            findings_.conclude(skipped(id, "it never came on"));
    }
}

} // namespace panelkit
