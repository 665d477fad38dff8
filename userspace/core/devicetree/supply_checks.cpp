// SPDX-License-Identifier: MIT
#include "devicetree/readers.h"
#include "util/format.h"

#include <algorithm>
#include <cmath>

namespace panelkit
{
namespace
{

const std::string min_uv = "regulator-min-microvolt", max_uv = "regulator-max-microvolt";

/// The kernel takes the polarity of these drivers' enable line from enable-active-high alone.
void read_enable(Reading& reading, const Node& regulator, const std::string& function)
{
    const bool high = reading.flag(regulator, "enable-active-high");
    // Neither is read, and both say what holds without them.
    reading.pass_over(regulator,
                      high ? Strings{"gpio-open-drain"} : Strings{"gpio-open-drain", "enable-active-low"});
    if (const auto line = read_gpio(reading, regulator, function); line && line->has_flags())
        reading.expect(
            Topic::Polarity, line->active_low() != high,
            {regulator, high ? gpio_property(regulator, function) : "enable-active-high"},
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

    const auto min = static_cast<int32_t>(reading.number(regulator, min_uv).value_or(0)),
               max = static_cast<int32_t>(reading.number(regulator, max_uv).value_or(0));
    if (is_partial(regulator))
        return;
    const Fix bound(regulator, regulator.has(max_uv) ? min_uv : max_uv);
    if (is_a(regulator, Kind::FixedRegulator))
        reading.expect(
            Topic::Probe, min == max && min >= 0, bound,
            "a fixed regulator does not probe unless regulator-min-microvolt and regulator-max-microvolt "
            "are equal and not negative");
    else if (min || max)
        // Only a driver that can list its voltages refuses a missing bound.
        reading.expect(
            Topic::Probe, min > 0 && min <= max, bound,
            "the regulator core wants both regulator-min-microvolt and regulator-max-microvolt, above "
            "zero and in that order",
            max > 0 && min > max ? Status::Fail : Status::Warn);
}

void read_regulator(Reading& reading, const Node& regulator)
{
    read_device(reading, regulator,
                compatibles_of({Kind::FixedRegulator, Kind::GpioRegulator, Kind::PwmRegulator}));
    read_constraints(reading, regulator);
    const auto require = [&](bool present, const std::string& property) {
        reading.require(Topic::Probe, present, {regulator, property},
                        property + " is missing, so the regulator does not probe");
    };
    if (is_a(regulator, Kind::FixedRegulator)) {
        require(regulator.has("regulator-name"), "regulator-name");
        read_enable(reading, regulator, "");
        if (is_compatible(regulator, "regulator-fixed-clock"))
            require(reading.has(regulator, "clocks"), "clocks");
    } else if (is_a(regulator, Kind::GpioRegulator)) {
        require(regulator.has("regulator-name"), "regulator-name");
        read_enable(reading, regulator, "enable");
        read_gpios(reading, regulator, "", many_lines);
        reading.pass_over(regulator, {"gpios-states", "enable-at-boot", "regulator-type"});
        require(reading.numbers(regulator, "states").size() >= 2, "states");
    } else if (is_a(regulator, Kind::PwmRegulator)) {
        read_pwm(reading, regulator);
        read_gpio(reading, regulator, "enable");
        reading.pass_over(regulator, {"voltage-table", "pwm-dutycycle-range", "pwm-dutycycle-unit"});
    } else {
        read_gpio(reading, regulator, "enable");
        if (is_a(regulator, Kind::VirtualRegulator))
            reading.pass_over(regulator, {"panelkit,*"});
    }
}

/// Only a chip's driver knows which of its inputs feeds which of its regulators.
void check_chip_inputs(Reading& reading, const Node& regulator)
{
    for (const Node* chip = regulator.parent; chip && !is_plain_bus(*chip); chip = chip->parent) {
        for (const Rail& input : reading.board.of(*chip).rails) {
            if (!input.target)
                continue;
            Fix fix = to_enable(*input.target);
            fix.other = {chip};
            reading.expect(Topic::Supplier, input.target->enabled(), fix,
                           fmt::format("its {}, {}, is disabled, and may be the input of {}", input.property,
                                       reading.tree.describe(*input.target), regulator.name),
                           Status::Warn);
        }
        if (chip->has("compatible"))
            break;
    }
}

/// `below` is the regulators that this supply feeds.
void read_regulators(Reading& reading, const Origin& supply, std::vector<const Node*> below)
{
    const Node* regulator = follow(reading, supply);
    if (!regulator)
        return;
    if (!is_regulator(*regulator) && !is_partial(*regulator))
        return report_wrong_kind(reading, supply, *regulator, "a regulator");
    // The core puts a dummy in the place of a regulator that names itself.
    if (!reading.expect(Topic::Supplier, std::find(below.begin(), below.end(), regulator) == below.end(),
                        supply,
                        fmt::format("{} leads back to {}, which would have to supply itself", supply.property,
                                    reading.tree.describe(*regulator)),
                        regulator == supply.node ? Status::Warn : Status::Fail))
        return;
    require_device(reading, *supply.node, "its " + supply.property, *regulator);
    if (below.size() >= Node::max_depth)
        return reading.warn(Topic::Supplier, supply, "the chain of regulators is too long to follow");
    if (!reading.enter(*regulator))
        return;
    read_regulator(reading, *regulator);

    below.push_back(regulator);
    if (is_a(*regulator, Kind::FixedRegulator) || is_a(*regulator, Kind::GpioRegulator))
        return read_regulators(reading, {regulator, "vin-supply"}, below);
    check_chip_inputs(reading, *regulator);
    // A chip's driver has its own name for the input.
    for (const Rail& input : reading.board.of(*regulator).rails)
        read_regulators(reading, input, below);
}

Check check_voltage(const Supply& supply, const Tree& tree, const Node* regulator)
{
    const CheckId id = CheckId("supply.*").with(supply.rail);
    const auto first = regulator->first_cell(min_uv), second = regulator->first_cell(max_uv);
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

/// The bound that is outside the limit. Both get the typical voltage, as a fixed regulator needs them equal.
Fix voltage_fix(const Node& regulator, const Limit& limit)
{
    const auto min = regulator.first_cell(min_uv), max = regulator.first_cell(max_uv);
    Fix fix(regulator, max && max != min && (!min || limit.admits(*min / 1e6)) ? max_uv : min_uv);
    if (limit.typ)
        fix.cure = fmt::format("{0} = <{2:.0f}>; {1} = <{2:.0f}>;", min_uv, max_uv, *limit.typ * 1e6);
    return fix;
}

/// Another voltage would reach the other consumers too, so then the supply may well name the wrong regulator.
bool is_shared(const BoardModel& board, const Rail& rail)
{
    for (const Reference& link : rail.chain) {
        if (board.of(*link.target).consumers.size() > 1)
            return true;
        if (link.target == rail.voltage_source())
            break;
    }
    return false;
}

} // namespace

void check_rail(Reading& reading, const Supply& supply, const Node* consumer)
{
    const CheckId id = CheckId("supply.*").with(supply.rail);
    if (!consumer)
        return reading.add(
            Origin{}, skipped(id, "it is the backlight's supply, and the backlight node is not at hand"));

    // Which property counts depends on the driver, so the worst of them is reported.
    Fix fix(*consumer, supply.properties.front());
    std::optional<Check> worst;
    const auto rank = [](const Check& c) {
        return c.status == Status::Skip ? -1 : static_cast<int>(c.status);
    };
    const Tree& tree = reading.tree;
    for (const std::string& property : supply.properties) {
        const Rail* rail = reading.board.rail(*consumer, property);
        if (!rail)
            continue;
        const Node* source = rail->voltage_source();
        Check check = source ? check_voltage(supply, tree, source)
                             : skipped(id, tree.why_unresolved(*consumer, property));
        if (!worst || rank(check) > rank(*worst)) {
            worst = std::move(check);
            fix = source && !is_shared(reading.board, *rail) ? voltage_fix(*source, supply.voltage)
                                                             : Fix(*rail);
        }
    }
    reading.add(fix, worst.value_or(skipped(id, fmt::format("{} has no {}", tree.describe(*consumer),
                                                            join(supply.properties, " or ")))));
}

void read_supply(Reading& reading, const Node& consumer, const std::string& property)
{
    read_regulators(reading, {&consumer, property}, {});
}

void look_for_idle_regulator(Reading& reading, const Node& consumer, const Strings& properties,
                             const Limit* voltage)
{
    const Tree& tree = reading.tree;
    if (tree.is_overlay())
        return;
    Strings idle;
    for (const Node* node : tree.nodes()) {
        const bool is_virtual = is_a(*node, Kind::VirtualRegulator);
        const bool switched =
            is_virtual || (node->has(gpio_property(*node, "")) && is_a(*node, Kind::FixedRegulator));
        if (!switched || !node->enabled() || !reading.board.of(*node).consumers.empty() ||
            node->has("regulator-always-on"))
            continue;
        const double volts = node->first_cell(min_uv).value_or(0) / 1e6;
        const bool named = has_any_of(to_lower(node->name + node->string("regulator-name")),
                                      {"lcd", "lvds", "panel", "disp", "backlight", "bl", "led"});
        // Where the voltage does not single it out, as with the 3.3 V and 5 V of any board, its name must.
        const bool fits = !voltage || !volts || voltage->admits(volts);
        if (fits && (named || (voltage && volts > 5.5) || is_virtual))
            idle.push_back(tree.describe(*node));
    }
    if (!idle.empty())
        reading.warn(
            Topic::Supplier, {consumer, properties.front()},
            fmt::format("there is no {}, and nothing turns {} on; if that feeds the module, it stays dark",
                        join(properties, " or "), join(idle, " or ")));
}

} // namespace panelkit
