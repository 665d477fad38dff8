// SPDX-License-Identifier: MIT
// The values of options that both programs have. In each function, `option` is for messages.
#pragma once

#include "timing/mode_checks.h"
#include "util/error.h"
#include "util/text.h"

#include <concepts>

namespace panelkit
{

/// Runs `parse`, putting the option's name before its error.
template <typename Parse>
auto parse_option(std::string_view option, Parse parse)
{
    try {
        return parse();
    } catch (const Error& error) {
        throw Error("{}: {}", option, error.what());
    }
}

/// `fallback` if `text` is empty.
template <std::integral Whole>
Whole parse_whole_option(std::string_view option, const std::string& text, Whole min, Whole max,
                         Whole fallback)
{
    const auto value = parse_integer(text);
    if (!text.empty() && (!value || *value < min || *value > max))
        throw Error("{}: '{}' is not a whole number from {} to {}", option, text, min, max);
    return value ? static_cast<Whole>(*value) : fallback;
}

/// "5" (seconds) or "500ms"; nothing if `text` is empty.
std::optional<Seconds> parse_time_option(std::string_view option, const std::string& text);
/// "de", "hv", or empty for the default.
SyncMode parse_sync_mode(const std::string& text);

} // namespace panelkit
