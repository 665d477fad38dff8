// SPDX-License-Identifier: MIT
#include "rules/polarity_rules.h"

namespace panelkit
{
namespace
{

struct Line {
    CheckId id;
    const char* name;
    const char* states[2];
    const char* property;
};

Check check_line(const Line& line, std::optional<bool> sent, std::optional<bool> expected,
                 const Citation& citation, const VideoLink& link)
{
    if (!expected)
        return skipped(line.id, fmt::format("the spec does not say whether {} is {} or {}", line.name,
                                            line.states[0], line.states[1]));
    if (sent)
        return judge_rule(
                   line.id, sent == expected,
                   fmt::format("the host has {} {}, and the module expects it {}", line.name,
                               line.states[*sent], line.states[*expected]),
                   citation,
                   fmt::format("correct {}, the driver's flags or the controller's register", line.property))
            .about({.property = line.property});
    if (!link.has_polarity)
        return skipped(line.id, "the trace does not have it");
    const std::string seen = fmt::format("the driver leaves {} to the host, and the module expects it {}",
                                         line.name, line.states[*expected]);
    return link.kind == InterfaceKind::Dpi
               ? warned(line.id, seen + "; give " + line.property).about({.property = line.property})
               : skipped(line.id, seen);
}

} // namespace

Checks check_polarity(const Spec& spec, const VideoLink& link, const Polarity& expects)
{
    const bool lvds = link.kind == InterfaceKind::Lvds;
    const Polarity& sent = link.polarity;
    const Line de{"format.de", "DE", {"active low", "active high"}, "de-active"};
    if (!spec.is_module()) {
        if (!lvds || sent.de_high != false)
            return {};
        return {check_line(de, false, true, {Basis::Assumed, "as the LVDS mappings define it"}, link)};
    }

    const Citation& citation = spec.link.polarity_citation;
    Checks checks = {check_line(de, sent.de_high.value_or(true), expects.de_high,
                                spec.link.polarity.de_high
                                    ? citation
                                    : Citation{Basis::Reference, "Linux's lvds-data-mapping binding"},
                                link),
                     check_line({"format.hsync", "HSYNC", {"active low", "active high"}, "hsync-active"},
                                sent.hsync_high, expects.hsync_high, citation, link),
                     check_line({"format.vsync", "VSYNC", {"active low", "active high"}, "vsync-active"},
                                sent.vsync_high, expects.vsync_high, citation, link)};
    if (!lvds)
        checks.push_back(check_line({"format.clock-edge",
                                     "data",
                                     {"sampled on the falling edge", "sampled on the rising edge"},
                                     "pixelclk-active"},
                                    sent.sampled_rising, expects.sampled_rising, citation, link));
    else if (!link.has_polarity)
        checks.push_back(skipped("format.bit-order", "the trace does not have it"));
    else
        checks.push_back(
            require("format.bit-order", link.mirrored_bits == spec.link.mirrored_bits,
                    "the bits of each lane go out in the module's order",
                    "the bits of each lane go out in the reverse of the module's order; check data-mirror")
                .about({.property = "data-mirror"}));
    return checks;
}

} // namespace panelkit
