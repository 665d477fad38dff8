// SPDX-License-Identifier: MIT
#include "model/inputs.h"

#include "util/error.h"

#include <algorithm>

namespace panelkit
{
namespace
{

constexpr size_t max_names = 256;

const std::string& checked_name(const auto& change, size_t known)
{
    if (is_derived_signal(change.name))
        throw Error("a {} cannot be called '{}'", change.kind, change.name);
    if (known > max_names)
        throw Error("the trace has more than {} {}s", max_names, change.kind);
    return change.name;
}

} // namespace

bool is_derived_signal(std::string_view name)
{
    return contains({"video", "dsi", "backlight", "awake", "display", "light", "command"}, name);
}

void Inputs::apply(const event::Pwm& change, GuestTime time)
{
    pwm_ = change;
    signals_.set("pwm", change.high.count() > 0, time);
}

void Inputs::apply(const event::Rail& change, GuestTime time)
{
    const std::string& name = checked_name(change, rails_.size());
    const Supply* supply = spec_.find_supply(name);
    Rail& rail = rails_[name];
    rail.on = change.on;
    rail.always_on = change.always_on;
    rail.for_backlight = supply ? supply->on_backlight : change.for_backlight;
    if (change.voltage)
        rail.voltage = change.voltage;
    signals_.set(name, rail.on, time);
}

void Inputs::apply(const event::Pin& change, GuestTime time)
{
    const std::string& name = checked_name(change, lines_.size());
    const Line line{change.level, change.tied};

    if (const Supply* supply = spec_.find_supply(name)) {
        rails_[name] = {line.level == true, line.tied && line.level == true, supply->on_backlight};
        signals_.set(name, line.level == true, time);
    } else {
        lines_[name] = line;
        // A pull-up has nothing to pull to while the module is off.
        signals_.set(name, level(name) == true && (line.level || logic_powered()), time);
    }
}

std::optional<bool> Inputs::level(const std::string& pin) const
{
    if (const auto line = lines_.find(pin); line != lines_.end() && line->second.level)
        return line->second.level;
    const Pin* known = spec_.find_pin(pin);
    return known ? known->pull : std::nullopt;
}

bool Inputs::is_fixed(const std::string& pin) const
{
    const auto line = lines_.find(pin);
    return line == lines_.end() ? spec_.find_pin(pin) != nullptr : line->second.tied;
}

std::optional<std::string> Inputs::missing_rail() const
{
    if (logic_rail(spec_.supplies).empty()) {
        std::optional<std::string> missing;
        for (const auto& [name, rail] : rails_) {
            if (!rail.for_backlight && rail.on)
                return std::nullopt;
            if (!rail.for_backlight)
                missing = name;
        }
        return missing;
    }
    for (const Supply& supply : spec_.supplies)
        if (!supply.on_backlight && !signals_[supply.rail])
            return supply.rail;
    return std::nullopt;
}

bool Inputs::logic_powered() const
{
    const std::string rail = logic_rail(spec_.supplies);
    return rail.empty() ? !missing_rail() : signals_[rail];
}

std::optional<std::string> Inputs::asserted(Pin::Role role) const
{
    for (const Pin& pin : spec_.pins)
        if (pin.role == role && level(pin.name) != true)
            return pin.name;
    return std::nullopt;
}

bool Inputs::has_backlight() const
{
    const auto driven = [&](const Pin& pin) {
        return pin.role == Pin::Role::Backlight && !is_fixed(pin.name);
    };
    return pwm_ || spec_.backlight || lines_.contains(backlight_enable_pin) ||
           std::any_of(spec_.pins.begin(), spec_.pins.end(), driven) ||
           std::any_of(rails_.begin(), rails_.end(),
                       [](const auto& rail) { return rail.second.for_backlight; });
}

std::optional<std::string> Inputs::backlight_blocker() const
{
    for (const Supply& supply : spec_.supplies)
        if (supply.on_backlight && !signals_[supply.rail])
            return supply.rail + " is off";
    for (const auto& [name, rail] : rails_)
        if (rail.for_backlight && !rail.on)
            return name + " is off";
    if (const auto pin = asserted(Pin::Role::Backlight))
        return *pin + " is low";
    if (lines_.contains(backlight_enable_pin) && level(backlight_enable_pin) != true)
        return backlight_enable_pin + " is low";
    if ((pwm_ || spec_.backlight) && !signals_["pwm"])
        return "the PWM is off";
    return std::nullopt;
}

} // namespace panelkit
