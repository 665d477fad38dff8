// SPDX-License-Identifier: MIT
#include "rules/recording_rules.h"

#include <algorithm>

namespace panelkit
{
namespace
{

/// The signals of this module that a word of checks.def stands for. It may stand for none.
Strings resolve(const std::string& word, const Check& check, const Spec& spec, const Module& module)
{
    const auto when = [](bool needed, std::string_view signal) {
        return needed ? Strings{std::string(signal)} : Strings{};
    };
    if (word == "rail")
        return when(spec.find_supply(check.id.name()), check.id.name());
    if (word == "picture")
        return {module.needs_video() ? "video" : "commands"};
    if (word == "link")
        return when(module.uses(InterfaceKind::Dsi), "dsi");
    // Without video, the timing that is judged is the mode that the driver reports.
    if (word == "mode" || word == "hsync" || word == "vsync")
        return when(module.inputs().sees("video"), word == "mode" ? "timing" : word);
    if (word == "reset")
        for (const Pin& pin : spec.pins)
            if (pin.role == Pin::Role::Reset)
                return {pin.name};
    return {word};
}

} // namespace

std::string not_seen(const event::Recording& recording, const std::string& signal)
{
    return fmt::format("the {} does not show {}", recording.name, describe_signal(signal));
}

void limit_to_recording(Checks& checks, const Spec& spec, const Module& module)
{
    const event::Recording* recording = module.inputs().recording();
    if (!recording)
        return;
    for (Check& check : checks) {
        const CheckKind& kind = check.id.kind();
        Strings needs;
        for (const std::string& word :
             split_words(fmt::format("{} {}", kind.to_judge, is_broken(check) ? "" : kind.to_pass)))
            for (const std::string& signal : resolve(word, check, spec, module))
                needs.push_back(signal);
        const auto missing = std::find_if(needs.begin(), needs.end(), [&](const std::string& signal) {
            return !module.inputs().sees(signal);
        });
        if (missing != needs.end())
            check = skipped(check.id, not_seen(*recording, *missing));
    }
}

} // namespace panelkit
