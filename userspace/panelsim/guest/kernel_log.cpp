// SPDX-License-Identifier: MIT
#include "guest/kernel_log.h"

#include "util/text.h"

#include <algorithm>
#include <optional>
#include <utility>

namespace panelkit
{
namespace
{

constexpr size_t max_reports = 20;
constexpr size_t max_frames = 64;

/// Past the time, and the caller if that is printed too.
std::string_view message_of(std::string_view line)
{
    std::string_view text = trim(line);
    while (text.starts_with('[') && text.find(']') != std::string_view::npos)
        text = trim(text.substr(text.find(']') + 1));
    return text;
}

/// Nothing unless the first word is FUNCTION+0xOFFSET/0xSIZE. A build id may follow the module's name.
std::optional<KernelLogReport::Frame> parse_frame(std::string_view text)
{
    const Strings words = split_words(text);
    const size_t plus = words.empty() ? std::string::npos : words[0].find("+0x");
    if (plus == std::string::npos)
        return std::nullopt;
    const auto offset = parse_integer(split(words[0].substr(plus + 3), '/').at(0), 16);
    if (!offset)
        return std::nullopt;
    const bool in_module = words.size() > 1 && words[1].starts_with('[');
    return KernelLogReport::Frame{words[0].substr(0, plus),
                                  in_module ? words[1].substr(1, words[1].find(']') - 1) : "",
                                  static_cast<uint64_t>(*offset)};
}

} // namespace

bool starts_kernel_report(std::string_view line)
{
    static const Strings starts = {
        "WARNING:",   "BUG:",       "UBSAN:",          "Kernel panic", "Internal error", "Unable to handle",
        "kernel BUG", "INFO: task", "INFO: trying to", "rcu: INFO:",   "watchdog: BUG",  "panelsim-agent:"};
    const std::string_view text = message_of(line);
    return std::any_of(starts.begin(), starts.end(),
                       [&](const std::string& s) { return text.starts_with(s); });
}

std::vector<KernelLogReport> kernel_reports(std::istream& log)
{
    std::vector<KernelLogReport> reports;
    // The reports from this one on have yet to see the end of their call trace.
    size_t open = 0;
    bool in_trace = false;
    std::optional<KernelLogReport::Frame> trapped;
    for (std::string line; std::getline(log, line);) {
        const std::string_view text = message_of(line);
        if (auto frame = in_trace ? parse_frame(text) : std::nullopt) {
            frame->is_return = frame != trapped;
            for (size_t i = open; i < reports.size(); i++)
                if (!frame->module.empty() && reports[i].frames.size() < max_frames)
                    reports[i].frames.push_back(*frame);
            continue;
        }
        if (std::exchange(in_trace, false))
            open = reports.size();

        if (starts_kernel_report(text)) {
            if (reports.size() == max_reports)
                break;
            // An oops says what went wrong, and then starts a second report, which has the trace.
            if (!text.starts_with("Internal error"))
                open = reports.size();
            reports.push_back({std::string(text)});
            trapped.reset();
        } else if (text.starts_with("pc : ")) {
            trapped = parse_frame(text.substr(5));
        } else {
            in_trace = text == "Call trace:";
        }
    }
    return reports;
}

} // namespace panelkit
