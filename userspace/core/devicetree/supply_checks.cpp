// SPDX-License-Identifier: MIT
#include "devicetree/supply_checks.h"

#include "devicetree/lines.h"
#include "devicetree/suppliers.h"
#include "util/format.h"

#include <algorithm>
#include <cmath>

namespace panelkit
{
namespace
{

bool is_fixed(const Node& regulator)
{
    return is_compatible(regulator, "regulator-fixed") || is_compatible(regulator, "regulator-fixed-clock") ||
           is_compatible(regulator, "regulator-fixed-domain");
}

/// The kernel takes the polarity of these drivers' enable line from enable-active-high alone.
void read_enable(Reading& reading, const Node& regulator, const std::string& function)
{
    const bool high = reading.flag(regulator, "enable-active-high");
    // Neither is read, and both say what holds without them.
    reading.pass_over(regulator,
                      high ? Strings{"gpio-open-drain"} : Strings{"gpio-open-drain", "enable-active-low"});
    if (const auto line = read_gpio(reading, regulator, function); line && line->cells.size() > 1)
        reading.expect(
            Topic::Polarity, line->active_low() != high, regulator,
            fmt::format("{} says active {}, but the kernel ignores that and drives the line {} to turn "
                        "the supply on, since enable-active-high is {}; make the two agree",
                        gpio_property(regulator, function), high ? "low" : "high", high ? "high" : "low",
                        high ? "set" : "absent"),
            Status::Warn);
}

void read_constraints(Reading& reading, const Node& regulator)
{
    reading.flag(regulator, "regulator-always-on");
    reading.flag(regulator, "regulator-boot-on");
    // Currents, modes, delays, protection and suspend states do not decide whether the rail comes up.
    reading.pass_over(regulator, {"regulator-name",
                                  "regulator-compatible",
                                  "regulator-*-microamp",
                                  "regulator-*-mode",
                                  "regulator-allowed-modes",
                                  "regulator-allow-bypass",
                                  "regulator-allow-set-load",
                                  "regulator-system-load",
                                  "regulator-ramp-delay",
                                  "regulator-enable-ramp-delay",
                                  "regulator-settling-time-*",
                                  "regulator-soft-start",
                                  "regulator-pull-down",
                                  "regulator-active-discharge",
                                  "regulator-over-current-protection",
                                  "regulator-ov-*",
                                  "regulator-uv-*",
                                  "regulator-temp-*",
                                  "regulator-max-step-microvolt",
                                  "regulator-state-*",
                                  "system-critical-regulator",
                                  "reg",
                                  "interrupts",
                                  "interrupts-extended",
                                  "interrupt-parent",
                                  "interrupt-names"});
    reading.number(regulator, "startup-delay-us");
    reading.number(regulator, "off-on-delay-us");

    const auto min = static_cast<int32_t>(reading.number(regulator, "regulator-min-microvolt").value_or(0)),
               max = static_cast<int32_t>(reading.number(regulator, "regulator-max-microvolt").value_or(0));
    if (is_partial(regulator))
        return;
    if (is_fixed(regulator))
        reading.expect(
            Topic::Probe, min == max && min >= 0, regulator,
            "a fixed regulator does not probe unless regulator-min-microvolt and regulator-max-microvolt "
            "are equal and not negative");
    else if (min || max)
        // Only a driver that can list its voltages refuses a missing bound.
        reading.expect(
            Topic::Probe, min > 0 && min <= max, regulator,
            "the regulator core wants both regulator-min-microvolt and regulator-max-microvolt, above "
            "zero and in that order",
            max > 0 && min > max ? Status::Fail : Status::Warn);
}

void read_regulator(Reading& reading, const Node& regulator)
{
    read_device(reading, regulator,
                {"regulator-fixed", "regulator-fixed-clock", "regulator-fixed-domain", "regulator-gpio",
                 "pwm-regulator"});
    read_constraints(reading, regulator);
    const bool switched = is_compatible(regulator, "regulator-gpio");
    if (is_fixed(regulator) || switched)
        reading.require(Topic::Probe, regulator.has("regulator-name"), regulator,
                        "regulator-name is missing, so the regulator does not probe");

    if (is_fixed(regulator)) {
        read_enable(reading, regulator, "");
        if (is_compatible(regulator, "regulator-fixed-clock"))
            reading.require(Topic::Probe, reading.has(regulator, "clocks"), regulator,
                            "clocks is missing, so the regulator does not probe");
    } else if (switched) {
        read_enable(reading, regulator, "enable");
        read_gpios(reading, regulator, "", many_lines);
        reading.pass_over(regulator, {"gpios-states", "enable-at-boot", "regulator-type"});
        reading.require(Topic::Probe, reading.numbers(regulator, "states").size() >= 2, regulator,
                        "states is missing, so the regulator does not probe");
    } else if (is_compatible(regulator, "pwm-regulator")) {
        read_pwm(reading, regulator);
        read_gpio(reading, regulator, "enable");
        reading.pass_over(regulator, {"voltage-table", "pwm-dutycycle-range", "pwm-dutycycle-unit"});
    } else {
        read_gpio(reading, regulator, "enable");
        if (is_compatible(regulator, "panelkit,sim-regulator"))
            reading.pass_over(regulator, {"panelkit,*"});
    }
}

/// Only a chip's driver knows which of its inputs feeds which of its regulators.
void check_chip_inputs(Reading& reading, const Node& regulator)
{
    for (const Node* chip = regulator.parent; chip && !is_plain_bus(*chip); chip = chip->parent) {
        for (const auto& [name, value] : chip->properties)
            if (const Node* input = name.ends_with("-supply") ? reading.tree.follow(*chip, name) : nullptr)
                reading.expect(Topic::Supplier, input->enabled(), *chip,
                               fmt::format("its {}, {}, is disabled, and may be the input of {}", name,
                                           reading.tree.describe(*input), regulator.name),
                               Status::Warn);
        if (chip->has("compatible"))
            break;
    }
}

void read_chain(Reading& reading, const Node& consumer, const std::string& property,
                std::vector<const Node*> below)
{
    const Node* regulator = follow(reading, consumer, property);
    if (!regulator)
        return;
    if (!is_regulator(*regulator) && !is_partial(*regulator))
        return report_wrong_kind(reading, consumer, property, *regulator, "a regulator");
    if (std::find(below.begin(), below.end(), regulator) != below.end()) {
        // The core puts a dummy in the place of a regulator that names itself.
        reading.expect(Topic::Supplier, false, consumer,
                       fmt::format("{} leads back to {}, which would have to supply itself", property,
                                   reading.tree.describe(*regulator)),
                       regulator == &consumer ? Status::Warn : Status::Fail);
        return;
    }
    require_device(reading, consumer, "its " + property, *regulator);
    if (below.size() >= Node::max_depth)
        return reading.warn(Topic::Supplier, consumer, "the chain of regulators is too long to follow");
    if (!reading.enter(*regulator))
        return;
    read_regulator(reading, *regulator);

    below.push_back(regulator);
    if (is_fixed(*regulator) || is_compatible(*regulator, "regulator-gpio"))
        return read_chain(reading, *regulator, "vin-supply", below);
    check_chip_inputs(reading, *regulator);
    // A chip's driver has its own name for the input.
    for (const auto& [name, value] : regulator->properties)
        if (name.ends_with("-supply"))
            read_chain(reading, *regulator, name, below);
}

Check check_voltage(const Supply& supply, const Tree& tree, const Node& consumer, const std::string& property)
{
    const CheckId id = CheckId("supply.*").with(supply.rail);
    const Node* regulator = tree.follow(consumer, property);
    if (!regulator)
        return skipped(id, tree.why_unresolved(consumer, property));
    // A fixed regulator without a voltage is a switch, and passes on that of its input.
    for (int hops = 0;
         hops < 8 && !regulator->has("regulator-min-microvolt") &&
         regulator->string("compatible") == "regulator-fixed" && tree.follow(*regulator, "vin-supply");
         hops++)
        regulator = tree.follow(*regulator, "vin-supply");

    const auto first = regulator->first_cell("regulator-min-microvolt"),
               second = regulator->first_cell("regulator-max-microvolt");
    if (first && !second && static_cast<int32_t>(*first) > 0 && supply.voltage.above(*first / 1e6))
        return check_supply(supply, Voltage::from_microvolts(*first));
    if (second && !first && supply.voltage.below(*second / 1e6))
        return check_supply(supply, Voltage::from_microvolts(*second));
    if (!first || !second)
        return skipped(id, tree.describe(*regulator) + " states no voltage, or only one bound");
    const auto magnitude = [](uint32_t cell) { return std::abs(static_cast<int32_t>(cell) / 1e6); };
    const double low = std::min(magnitude(*first), magnitude(*second));
    const double high = std::max(magnitude(*first), magnitude(*second));

    const Limit& limit = supply.voltage;
    if (static_cast<int32_t>(*first) < 0 && limit.admits(low) && limit.admits(high))
        return warned(id, tree.describe(*regulator) +
                              " states a negative voltage, which the regulator framework "
                              "cannot hold; if the rail is negative, give its magnitude");
    if (limit.above(low) || limit.below(high) || (limit.admits(low) && limit.admits(high)))
        return check_supply(supply, Voltage{limit.above(low) ? low : high});
    Check check = check_supply(supply, Voltage{limit.above(high) ? high : low});
    check.status = Status::Warn;
    check.message =
        fmt::format("{} may be set from {} to {}, and {} must be {} ({}); narrow regulator-min-microvolt and "
                    "regulator-max-microvolt",
                    tree.describe(*regulator), limit.format(low), limit.format(high), supply.rail,
                    limit.range(), to_string(limit.citation));
    return check;
}

} // namespace

Check check_rail(const Supply& supply, const Tree& tree, const Node* consumer)
{
    if (!consumer)
        return skipped(CheckId("supply.*").with(supply.rail),
                       "it is the backlight's supply, and the backlight node is not at hand");

    // Which property counts depends on the driver, so the worst of them is reported.
    std::optional<Check> worst;
    const auto rank = [](const Check& c) {
        return c.status == Status::Skip ? -1 : static_cast<int>(c.status);
    };
    for (const std::string& property : supply.properties) {
        if (!consumer->has(property))
            continue;
        Check check = check_voltage(supply, tree, *consumer, property);
        if (!worst || rank(check) > rank(*worst))
            worst = std::move(check);
    }
    if (worst)
        return *worst;
    return skipped(CheckId("supply.*").with(supply.rail),
                   fmt::format("{} has no {}", tree.describe(*consumer), join(supply.properties, " or ")));
}

void read_supply(Reading& reading, const Node& consumer, const std::string& property)
{
    read_chain(reading, consumer, property, {});
}

void look_for_idle_regulator(Reading& reading, const Node& consumer, const std::string& property,
                             const Limit* voltage)
{
    const Tree& tree = reading.tree;
    if (tree.is_overlay())
        return;
    std::set<const Node*> used;
    for (const Node* node : tree.nodes())
        for (const auto& [name, value] : node->properties)
            if (name.ends_with("-supply"))
                used.insert(tree.follow(*node, name));

    for (const Node* node : tree.nodes()) {
        const bool switched = is_compatible(*node, "panelkit,sim-regulator") ||
                              (is_fixed(*node) && node->has(gpio_property(*node, "")));
        if (!switched || !node->enabled() || used.contains(node) || node->has("regulator-always-on"))
            continue;
        const double volts = node->first_cell("regulator-min-microvolt").value_or(0) / 1e6;
        const std::string names = to_lower(node->name + node->string("regulator-name"));
        const Strings words = {"lcd", "lvds", "panel", "disp", "backlight", "bl", "led"};
        const bool named = std::any_of(words.begin(), words.end(), [&](const std::string& word) {
            return names.find(word) != std::string::npos;
        });
        // Where the voltage does not single it out, as with the 3.3 V and 5 V of any board, its name must.
        const bool fits = !voltage || !volts || voltage->admits(volts);
        if (fits && (named || (voltage && volts > 5.5) || !is_fixed(*node)))
            reading.warn(
                Topic::Supplier, consumer,
                fmt::format("there is no {}, and nothing turns {} on; if that feeds the module, it stays "
                            "dark",
                            property, tree.describe(*node)));
    }
}

} // namespace panelkit
