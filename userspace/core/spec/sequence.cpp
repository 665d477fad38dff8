// SPDX-License-Identifier: MIT
#include "spec/sequence.h"

#include "spec/interface.h"
#include "util/format.h"

namespace panelkit
{
namespace
{

Event parse_event(const Table& table, std::string_view key, const Strings& signals)
{
    const std::string text = table.string(key);
    const Strings words = split_words(text);

    if (words.size() == 1 && contains({"command", "reset-while-awake"}, words[0]))
        return {words[0], true, true, text};

    if (words.size() == 2 && words[0] == "command") {
        const int64_t code = words[1].size() == 3 && words[1][2] == 'h'
                                 ? parse_integer(words[1].substr(0, 2), 16).value_or(-1)
                                 : -1;
        if (code < 0)
            table.reject(key, "write a command as two hex digits and h: \"command 11h\"");
        return {fmt::format("command {:02X}h", code), true, true, text};
    }

    if (words.size() != 2 || !contains({"on", "off", "high", "low"}, words[1])) {
        table.reject(key, "an event is a signal followed by on, off, high or low, or is a command");
        return {};
    }
    if (!contains(signals, words[0]))
        table.reject(key, fmt::format("no rail, pin or signal is called '{}'{}", words[0],
                                      did_you_mean(words[0], signals)));
    return {words[0], words[1] == "on" || words[1] == "high", false, text};
}

} // namespace

std::vector<SequenceRule> parse_sequence(const Table& table, const std::vector<Supply>& supplies,
                                         const std::vector<Pin>& pins)
{
    Strings signals = input_names(supplies, pins);
    signals.insert(signals.end(), {"video", "dsi", "pwm", "backlight", "awake", "display"});

    std::vector<SequenceRule> rules;
    for (const std::string& name : table.entries()) {
        const Table entry = table.table(name);
        if (contains({"unpowered", "reset", "standby", "idle"}, name))
            table.reject(name, "a built-in check has this name");
        SequenceRule rule{CheckId("sequence.*").with(name), parse_event(entry, "from", signals),
                          parse_event(entry, "to", signals), entry.as_limit(Dimension::Time),
                          entry.string_or("advice", "")};
        if (entry.has("interfaces"))
            rule.interfaces = entry.choices("interfaces", interface_names());
        if (rule.limit.min.value_or(0) < 0 || rule.limit.max.value_or(0) < 0)
            entry.reject("", "a time cannot be negative; swap from and to");
        entry.depends("to", "from");
        if (rule.from.signal == rule.to.signal && rule.from.level == rule.to.level && !rule.from.moment)
            entry.reject("to", "from and to are the same event");
        rules.push_back(std::move(rule));
    }
    return rules;
}

std::vector<UnseenLimit> parse_unseen(const Table& table)
{
    std::vector<UnseenLimit> limits;
    for (const std::string& name : table.entries()) {
        const Table entry = table.table(name);
        const Strings groups = {"timing", "format", "supply", "sequence", "backlight", "bus"};
        const CheckId families[] = {"timing.*", "format.*", "supply.*", "sequence.*", "backlight.*", "bus.*"};
        limits.push_back(
            {families[entry.choice("group", groups)].with(name), entry.string("reason"), entry.citation()});
        if (const bool rising = entry.has("rise-of"); rising || entry.has("fall-of"))
            limits.back().ramp = {entry.string(rising ? "rise-of" : "fall-of"), rising,
                                  entry.as_limit(Dimension::Time)};
    }
    return limits;
}

} // namespace panelkit
