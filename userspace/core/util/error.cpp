// SPDX-License-Identifier: MIT
#include "util/error.h"

#include "util/text.h"

#include <cerrno>
#include <cstdio>
#include <cstring>

namespace panelkit
{

void throw_errno(std::string_view what, std::string_view subject)
{
    const char* reason = std::strerror(errno);
    throw Error("{}{}{}: {}", what, subject.empty() ? "" : " ", subject, reason);
}

int run_main(std::string_view program, const std::function<int()>& body)
{
    try {
        const int code = body();
        if (std::fflush(stdout) != 0 || std::ferror(stdout))
            throw_errno("cannot write to standard output");
        return code;
    } catch (const std::exception& error) {
        std::fflush(stdout);
        std::string message = fmt::format("{}: ", program);
        for (const std::string& line : split(error.what(), '\n'))
            message += printable(line) + '\n';
        std::fputs(message.c_str(), stderr);
        return exit_could_not_check;
    }
}

} // namespace panelkit
