// SPDX-License-Identifier: MIT
#include "rules/link_rules.h"

#include "model/glass.h"
#include "model/lvds.h"
#include "rules/polarity_rules.h"

namespace panelkit
{

void LinkRules::intend(const event::Intent& intent)
{
    if (module_.straps().find(intent.strap))
        intended_[intent.strap] = *intent.means;
    else
        findings_.conclude(
            warned("format.intent", fmt::format("the spec has no strap '{}'", printable(intent.strap))));
}

void LinkRules::video_changes()
{
    changed_ = true;
    checked_polarity_.reset();
}

void LinkRules::pin_changes(const std::string& pin)
{
    for (const Strap& strap : spec_.straps)
        changed_ |= contains(strap.pins, pin);
}

void LinkRules::module_changed()
{
    const bool has_power = !module_.inputs().missing_rail(), lit = module_.signals()["light"];
    const bool had_power = std::exchange(had_power_, has_power), was_lit = std::exchange(was_lit_, lit);
    const bool changed = std::exchange(changed_, false) || !had_power;
    const auto& link = module_.link();
    if (!link)
        return;

    // The straps and the format are judged for as long as the module takes video or, where the host's video
    // overlaps the driver's setting of them, for as long as it is lit.
    if (has_power && (module_.board().host.video_after_unprepare && !was_lit ? lit : changed)) {
        for (const Strap& strap : spec_.straps)
            if (!module_.straps().is_unknown(strap))
                check_strap(strap);
        check_format();
    }

    // A controller's registers are taken as they stand while its display is on.
    if (link->kind == InterfaceKind::Dsi || (module_.controller() && !module_.signals()["display"]))
        return;
    if (const Polarity expected = expected_polarity(module_);
        std::exchange(checked_polarity_, expected) != expected)
        for (Check& check : check_polarity(spec_, *link, expected))
            findings_.note(std::move(check), {});
}

void LinkRules::check_strap(const Strap& strap)
{
    const CheckId id = CheckId("format.*").with(strap.name);
    const std::string levels = module_.straps().levels(strap);
    const Strap::Setting* setting = strap.decode(levels);
    const std::string seen = fmt::format("{} = {} selects ", join(strap.pins), levels);
    const auto note = [&](Check check) {
        findings_.note(std::move(check).about({.signal = strap.pins.front()}),
                       findings_.place_of(strap.pins.front()));
    };
    if (!setting)
        note(judge_rule(id, false, seen + "nothing defined", strap.citation,
                        "drive or tie each of these pins"));
    else if (const auto intent = intended_.find(strap.name); intent != intended_.end())
        note(judge_rule(id, setting->means == intent->second,
                        fmt::format("{}{}, and the board is meant for {}", seen, setting->means,
                                    printable(intent->second)),
                        setting->citation, "check the setting and the pins' polarity"));
    else if (!contains({"mapping", "scan", "interface"}, strap.name))
        note(skipped(id, seen + setting->means +
                             "; no picture shows it, and the wiring has no panelkit,intent for it"));
}

void LinkRules::check_format()
{
    const VideoLink& link = *module_.link();
    const Interface* interface = spec_.find_interface(link.kind);
    if (link.format == "unseen")
        return;
    if (link.kind == InterfaceKind::Lvds)
        check_mapping();
    else if (link.format == "none")
        findings_.note(
            skipped("format.pixel",
                    "the driver states no bus format, so the SoC's default or its own property decides"));
    else if (interface && (spec_.is_module() || link.kind != InterfaceKind::Dpi))
        findings_.note(panelkit::check_format(*interface, link.format), {});
}

void LinkRules::check_mapping()
{
    const VideoLink& link = *module_.link();
    const std::string& sent = link.format;
    if (const auto& links = spec_.link.lvds_links; links && link.links)
        findings_.note(require("format.links", links == link.links,
                               "the host and the module have as many LVDS links",
                               fmt::format("the host sends on {} LVDS links, and the module has {}",
                                           *link.links, *links)),
                       {});

    const auto note = [&](Check check) {
        findings_.note(std::move(check).about({.property = "data-mapping"}), {});
    };
    const Strap::Setting* setting = module_.straps().setting("mapping");
    if (!is_lvds_mapping(sent)) {
        note(failed("format.mapping",
                    "the panel driver gives the controller no LVDS data mapping; set its bus format"));
    } else if (setting) {
        const Strap& strap = *module_.straps().find("mapping");
        const std::string received = receiver_mapping(module_);
        // Six against eight bits is a mismatch whatever is assumed about the eight.
        const bool certain =
            depth_of(sent) != depth_of(received) && setting->citation.basis == Basis::Assumed;
        Check check = judge_rule(
            "format.mapping", sent == received,
            fmt::format("the controller sends {}, and the module is strapped for {}", sent, received),
            certain ? strap.citation : setting->citation,
            "make data-mapping, the controller and the straps agree");
        for (const std::string& pin : strap.pins)
            findings_.relate(check, pin, pin + " is set here");
        note(std::move(check));
    } else if (const Interface* interface = spec_.find_interface(InterfaceKind::Lvds)) {
        Check check = panelkit::check_format(*interface, sent);
        if (interface->formats.size() == 1)
            check.cure = fmt::format("data-mapping = \"{}\";", interface->formats.front());
        note(std::move(check));
    }
}

void LinkRules::finish()
{
    for (const Strap& strap : spec_.straps)
        if (module_.straps().is_unknown(strap))
            findings_.conclude(skipped(
                CheckId("format.strap-*").with(strap.name),
                fmt::format("the tree does not say how {} are soldered, so they are taken to suit the driver",
                            join(strap.pins))));
}

} // namespace panelkit
