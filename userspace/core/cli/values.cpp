// SPDX-License-Identifier: MIT
#include "cli/values.h"

namespace panelkit
{

std::optional<Seconds> parse_time_option(std::string_view option, const std::string& text)
{
    if (text.empty())
        return std::nullopt;
    return parse_option(option, [&] {
        const Seconds time = text.ends_with('s') ? parse_duration(text) : Seconds(parse_number(text));
        if (time.count() < 0 || time.count() > 1e9)
            throw Error("'{}' is out of range", text);
        return time;
    });
}

SyncMode parse_sync_mode(const std::string& text)
{
    const std::string name = to_lower(text);
    if (!name.empty() && name != "de" && name != "hv")
        throw Error("--sync-mode is de or hv, not '{}'", text);
    return name == "hv" ? SyncMode::Hv : SyncMode::De;
}

} // namespace panelkit
