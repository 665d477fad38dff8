// SPDX-License-Identifier: MIT
#include "rules/bus_rules.h"

#include <algorithm>

namespace panelkit
{

void BusRules::check_parallel_timing(const event::Parallel& burst)
{
    const auto check = [&](CheckId id, const char* what, const IfNeeded<int64_t>& ns,
                           const std::optional<Limit>& limit) {
        if (!limit)
            return;
        Check result = judge(id, what, GuestTime(*ns), *limit, "lengthen the driver's bus delays");
        if (module_.inputs().recording())
            return findings_.note(
                unless_too_fine(std::move(result), GuestTime(*ns), burst.resolution, *limit));
        // Each end of an interval is uncertain by one step of the clock.
        if (result.status == Status::Pass && !limit->max &&
            !limit->below(Seconds(2 * burst.resolution).count())) {
            result = skipped(
                id, fmt::format("the limit of {} is finer than the trace can resolve, at {} ns a step",
                                limit->range(), burst.resolution.count()));
            result.citation = limit->citation;
        }
        findings_.note(std::move(result));
    };
    if (const Interface* interface = spec_.find_interface(InterfaceKind::I8080))
        check("bus.write-cycle", "the shortest write cycle", burst.cycle_ns, interface->write_cycle);
    const LinkSpec& link = spec_.link;
    check("bus.write-high", "the shortest time with WR high", burst.high_ns, link.write_high);
    check("bus.write-low", "the shortest time with WR low", burst.low_ns, link.write_low);
    check("bus.data-setup", "the shortest data set-up time", burst.setup_ns, link.data_setup);
    check("bus.data-hold", "the shortest data hold time", burst.hold_ns, link.data_hold);
}

void BusRules::check_parallel_lines()
{
    const Inputs& inputs = module_.inputs();
    const auto blocking = blocking_line(inputs);
    for (const auto& [pin, wanted, meaning] : {std::tuple{"cs", "low", "the module is not selected"},
                                               {"rd", "high", "the module drives the data lines too"}}) {
        const std::optional<bool> level = inputs.level(pin);
        if (blocking == pin)
            return findings_.note(
                failed("bus.lines", fmt::format("{} is {} during a write, so {}; it must be {}", pin,
                                                !level   ? "floating"
                                                : *level ? "high"
                                                         : "low",
                                                meaning, wanted))
                    .about({.signal = pin}));
        if (level)
            findings_.note(passed("bus.lines", "CS was low and RD high during every write"));
        else if (spec_.find_pin(pin))
            findings_.note(
                warned("bus.lines",
                       fmt::format("the wiring does not say what holds {0} {1}; give {0}-line or {0}-tied",
                                   pin, wanted))
                    .about({.signal = pin}));
    }
}

/// RD falls, with the module selected.
void BusRules::edge(const Edge& edge)
{
    if (edge.signal != "rd" || edge.level || module_.signals()["cs"] ||
        module_.inputs().asserted(Pin::Role::Reset))
        return;
    const Interface* interface = spec_.find_interface(InterfaceKind::I8080);
    if (const auto last = std::exchange(last_read_, edge.time); last && interface && interface->read_cycle)
        findings_.note(judge("bus.read-cycle", "the read cycle", edge.time - *last, *interface->read_cycle,
                             "lengthen the driver's bus delays"));
}

void BusRules::parallel(const event::Parallel& burst)
{
    check_parallel_timing(burst);
    const std::string strapped = module_.straps().interface().value_or(fmt::format("8080-{}", burst.lines));
    const int width = parallel_width(module_.straps(), burst);
    const bool fits = width > 0 && width <= burst.lines &&
                      std::all_of(burst.words.begin(), burst.words.end(),
                                  [&](uint32_t word) { return word >> width == 0; });
    if (spec_.controller)
        findings_.note(
            require("bus.interface", fits && spec_.find_interface(InterfaceKind::I8080),
                    "the host and the module are both on " + strapped,
                    fmt::format("the host drives an 8080 bus of {} lines, but the module is on {}; make the "
                                "straps and the device tree agree",
                                burst.lines, strapped)));
    check_arrival("an 8080 write");
    if (!module_.takes_commands() || width == 0)
        return;
    check_parallel_lines();
    if (blocking_line(module_.inputs()))
        return;

    const Controller& controller = *module_.controller();
    if (*burst.dc == 0 && burst.words.size() > max_commands_at_once)
        note_flood(true);
    else if (*burst.dc != 0 && controller.writing_pixels() && width > 8 && width != 16 &&
             controller.pixel_format() != "rgb666")
        findings_.note_of_command(
            failed("format.pixel", fmt::format("3Ah selects {}, but a {}-bit bus carries rgb666",
                                               controller.pixel_format(), width)),
            dcs::Format);
}

} // namespace panelkit
