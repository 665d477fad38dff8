// SPDX-License-Identifier: MIT
#include "model/ports.h"
#include "util/error.h"

#include <algorithm>

namespace panelkit
{

void ParallelPort::check_timing(const event::Parallel& burst)
{
    const auto check = [&](CheckId id, const char* what, const IfNeeded<int64_t>& ns,
                           const std::optional<Limit>& limit) {
        if (!limit)
            return;
        Check result = judge(id, what, GuestTime(*ns), *limit, "lengthen the driver's bus delays");
        if (context_.inputs.recording())
            return context_.findings.note(
                unless_too_fine(std::move(result), GuestTime(*ns), burst.resolution, *limit));
        // Each end of an interval is uncertain by one step of the clock.
        if (result.status == Status::Pass && !limit->max &&
            !limit->below(Seconds(2 * burst.resolution).count())) {
            result = skipped(
                id, fmt::format("the limit of {} is finer than the trace can resolve, at {} ns a step",
                                limit->range(), burst.resolution.count()));
            result.citation = limit->citation;
        }
        context_.findings.note(std::move(result));
    };
    if (const Interface* interface = context_.spec.find_interface(InterfaceKind::I8080))
        check("bus.write-cycle", "the shortest write cycle", burst.cycle_ns, interface->write_cycle);
    const LinkSpec& link = context_.spec.link;
    check("bus.write-high", "the shortest time with WR high", burst.high_ns, link.write_high);
    check("bus.write-low", "the shortest time with WR low", burst.low_ns, link.write_low);
    check("bus.data-setup", "the shortest data set-up time", burst.setup_ns, link.data_setup);
    check("bus.data-hold", "the shortest data hold time", burst.hold_ns, link.data_hold);
}

/// False if the module takes no write with its lines as they are.
bool ParallelPort::check_lines()
{
    const Inputs& inputs = context_.inputs;
    for (const auto& [pin, wanted, meaning] : {std::tuple{"cs", false, "the module is not selected"},
                                               {"rd", true, "the module drives the data lines too"}}) {
        const bool wired = inputs.lines().contains(pin);
        if (!wired && !context_.spec.find_pin(pin))
            continue;
        const std::optional<bool> level = inputs.level(pin);
        if (!wired && !level) {
            context_.findings.note(
                warned("bus.lines",
                       fmt::format("the wiring does not say what holds {0} {1}; give {0}-line or {0}-tied",
                                   pin, wanted ? "high" : "low")));
        } else if (level != wanted) {
            context_.findings.note(
                failed("bus.lines", fmt::format("{} is {} during a write, so {}; it must be {}", pin,
                                                !level   ? "floating"
                                                : *level ? "high"
                                                         : "low",
                                                meaning, wanted ? "high" : "low")));
            return false;
        } else {
            context_.findings.note(passed("bus.lines", "CS was low and RD high during every write"));
        }
    }
    return true;
}

void ParallelPort::read_strobe(GuestTime time)
{
    const Interface* interface = context_.spec.find_interface(InterfaceKind::I8080);
    if (const auto last = std::exchange(last_read_, time); last && interface && interface->read_cycle)
        context_.findings.note(judge("bus.read-cycle", "the read cycle", time - *last, *interface->read_cycle,
                                     "lengthen the driver's bus delays"));
}

void ParallelPort::burst(const event::Parallel& burst, GuestTime time)
{
    const std::vector<uint32_t>& words = burst.words;
    const int lines = burst.lines;
    check_timing(burst);

    const std::string strapped = context_.strapped_interface().value_or(fmt::format("8080-{}", lines));
    const int width = strapped.starts_with("8080-") ? std::stoi(strapped.substr(5)) : 0;
    const bool fits =
        width > 0 && width <= lines &&
        std::all_of(words.begin(), words.end(), [&](uint32_t word) { return word >> width == 0; });
    if (context_.spec.controller)
        context_.findings.note(
            require("bus.interface", fits && context_.spec.find_interface(InterfaceKind::I8080),
                    "the host and the module are both on " + strapped,
                    fmt::format("the host drives an 8080 bus of {} lines, but the module is on {}; make the "
                                "straps and the device tree agree",
                                lines, strapped)));

    Controller* controller = context_.receiver(InterfaceKind::I8080, "an 8080 write");
    if (!controller || width == 0 || !check_lines())
        return;
    if (*burst.dc == 0 && words.size() > max_commands_at_once)
        return context_.findings.note(pixels_as_commands(true));

    if (*burst.dc == 0) {
        first_half_.reset();
        for (const uint32_t word : words)
            controller->command(InterfaceKind::I8080, static_cast<uint8_t>(word), time);
    } else if (controller->writing_pixels() && width > 8) {
        write_pixels(*controller, words, width);
    } else {
        controller->data(std::string(words.begin(), words.end()));
    }
}

void ParallelPort::write_pixels(Controller& controller, const std::vector<uint32_t>& words, int width)
{
    if (width == 16) {
        std::string bytes;
        for (const uint32_t word : words) {
            bytes += static_cast<char>(word >> 8);
            bytes += static_cast<char>(word);
        }
        return controller.data(bytes);
    }

    if (controller.pixel_format() != "rgb666")
        context_.findings.note(
            failed("format.pixel", fmt::format("3Ah selects {}, but a {}-bit bus carries rgb666",
                                               controller.pixel_format(), width)));
    for (uint32_t word : words) {
        if (width == 9 && !first_half_) {
            first_half_ = word;
            continue;
        }
        if (width == 9)
            word = *std::exchange(first_half_, std::nullopt) << 9 | (word & 0x1ff);
        controller.pixel({widen(word >> 12 & 63, 6), widen(word >> 6 & 63, 6), widen(word & 63, 6)});
    }
}

} // namespace panelkit
