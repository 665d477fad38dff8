// SPDX-License-Identifier: MIT
// What holds on every bus.
#include "rules/bus_rules.h"

#include <algorithm>

namespace panelkit
{

void BusRules::check_arrival(const std::string& what, std::optional<uint8_t> command, bool is_video)
{
    const Inputs& inputs = module_.inputs();
    const auto is_driven_reset = [&](const Pin& pin) {
        return pin.role == Pin::Role::Reset && !inputs.is_fixed(pin.name);
    };
    const auto reset = inputs.asserted(Pin::Role::Reset);
    if (reset && inputs.logic_powered()) {
        Check check = failed("sequence.reset",
                             fmt::format("{} arrives while the module is held in reset ({} is {}); check the "
                                         "polarity of reset-gpios",
                                         what, *reset, inputs.level(*reset) ? "low" : "floating"))
                          .about({.signal = *reset, .command = command});
        findings_.relate(check, *reset, "reset was last set here");
        findings_.note(std::move(check));
    } else if (inputs.logic_powered() && spec_.has_pin(Pin::Role::Reset)) {
        findings_.note(
            std::any_of(spec_.pins.begin(), spec_.pins.end(), is_driven_reset)
                ? passed("sequence.reset", "nothing arrived while the module was held in reset")
                : skipped("sequence.reset", "the reset pin is soldered, so its timing is the board's"));
    }

    // Video into a module without power is for the rule on its signals; commands are simply lost.
    const auto off = inputs.switched_off();
    if (off && !is_video && (module_.controller() || !inputs.logic_powered()))
        findings_.note((spec_.knows_power() ? failed : warned)(
                           "sequence.unpowered", fmt::format("{} arrives while {} is off", what, *off))
                           .about({.signal = *off, .command = command}));
}

void BusRules::note_flood(bool has_dc_line)
{
    findings_.note(
        failed("bus.dc", has_dc_line
                             ? "a long run of data arrives with D/C low, and is taken for commands: D/C is "
                               "inverted or stuck; check the polarity of dc-gpios"
                             : "a long run of data is taken for commands, as its words lack the D/C bit")
            .about({.property = has_dc_line ? "dc-gpios" : "", .signal = "dc"}));
}

void BusRules::command(const event::Command& command)
{
    check_arrival("command " + dcs::describe(command.bytes[0]), command.bytes[0]);
}

void BusRules::video_on(const VideoLink& link)
{
    if (!spec_.interfaces.empty() && !spec_.find_interface(link.kind))
        findings_.note(failed("bus.interface",
                              fmt::format("the host sends video over {}, which the module does not have",
                                          to_string(link.kind))));
    if (link.kind == InterfaceKind::Dsi && module_.inputs().sees("timing"))
        check_dsi_video(link);
    // A host that starts before prepare cannot wait for the end of a reset.
    if (!module_.board().host.video_before_prepare && !link.command_mode)
        check_arrival("video", {}, true);
}

void BusRules::finish()
{
    if (!module_.controller() && module_.bare().count() > 0)
        findings_.conclude(
            skipped("bus.commands", fmt::format("of {} commands, only those that wake the module or hide its "
                                                "picture were followed, as no spec has its [controller]",
                                                module_.bare().count())));
    if (module_.uses(InterfaceKind::Dsi))
        for (const DphyLimit& limit : spec_.link.dphy)
            findings_.conclude(skipped(CheckId("bus.*").with(limit.name),
                                       "the trace does not have this host's D-PHY timings"));
}

} // namespace panelkit
