// SPDX-License-Identifier: MIT
#pragma once

#include "util/format.h"

#include <functional>
#include <stdexcept>
#include <string>

namespace panelkit
{

/// Anything that stops a command from doing its job. The message names the cause and is shown as it is.
class Error : public std::runtime_error
{
public:
    explicit Error(const std::string& message) : std::runtime_error(message) {}

    template <typename First, typename... Rest>
    Error(fmt::format_string<const First&, const Rest&...> format, const First& first, const Rest&... rest)
        : std::runtime_error(fmt::format(format, first, rest...))
    {
    }
};

/// Throws "what: <text of errno>".
[[noreturn]] void throw_errno(std::string_view what, std::string_view subject = {});

inline constexpr int exit_ok = 0;
inline constexpr int exit_limit_broken = 1;
inline constexpr int exit_could_not_check = 2;

/// The body of main(): an exception, or output that could not be written, is reported and exits 2.
int run_main(std::string_view program, const std::function<int()>& body);

} // namespace panelkit
