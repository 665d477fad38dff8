// SPDX-License-Identifier: MIT
// The two formats that CI systems read: JUnit XML and TAP.
#include "check/writers.h"
#include "util/format.h"
#include "util/text.h"

#include <algorithm>

namespace panelkit
{
namespace
{

bool counts_as_failure(const Check& check, bool strict)
{
    return check.status == Status::Fail || (strict && check.status == Status::Warn);
}

Checks never_green_if_empty(Checks checks)
{
    if (std::all_of(checks.begin(), checks.end(),
                    [](const Check& c) { return c.status == Status::Skip && !c.inconclusive; }))
        checks.push_back(inconclusive("run.checked", "nothing was checked"));
    return checks;
}

std::string junit_suite(std::string_view name, const Checks& checks, bool strict)
{
    int failures = 0, errors = 0, skips = 0;
    std::string cases;
    for (const Check& check : checks) {
        const std::string message = escape_markup(check.message);
        std::string body;
        if (counts_as_failure(check, strict)) {
            failures++;
            body = fmt::format(R"(<failure type="{0}" message="{1}">{1}</failure>)", to_string(check.status),
                               message);
        } else if (check.inconclusive) {
            errors++;
            body = fmt::format(R"(<error message="{0}">{0}</error>)", message);
        } else if (check.status == Status::Skip) {
            skips++;
            body = fmt::format(R"(<skipped message="{}"/>)", message);
        } else {
            body = fmt::format("<system-out>{}: {}</system-out>", to_string(check.status), message);
        }
        cases += fmt::format("    <testcase classname=\"{}\" name=\"{}\">{}</testcase>\n",
                             escape_markup(name), escape_markup(check.id), body);
    }
    return fmt::format("  <testsuite name=\"{}\" tests=\"{}\" failures=\"{}\" errors=\"{}\" skipped=\"{}\">\n"
                       "{}  </testsuite>\n",
                       escape_markup(name), checks.size(), failures, errors, skips, cases);
}

/// An unescaped "#" would start a directive, and "# SKIP" in a message would hide a failure.
std::string tap_text(std::string_view text)
{
    return replace_all(replace_all(printable(text), "\\", "\\\\"), "#", "\\#");
}

} // namespace

std::string write_junit(const Checks& checks, bool strict, std::string_view default_suite)
{
    const Checks all = never_green_if_empty(checks);
    Strings boards;
    for (const Check& check : all)
        if (!contains(boards, check.board))
            boards.push_back(check.board);

    std::string out = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n";
    for (const std::string& board : boards) {
        Checks own;
        std::copy_if(all.begin(), all.end(), std::back_inserter(own),
                     [&](const Check& c) { return c.board == board; });
        out += junit_suite(board.empty() ? default_suite : board, own, strict);
    }
    return out + "</testsuites>\n";
}

std::string write_tap(const Checks& checks, bool strict)
{
    const Checks all = never_green_if_empty(checks);
    std::string out = fmt::format("TAP version 13\n1..{}\n", all.size());
    int number = 0;
    for (const Check& check : all) {
        const bool ok = !counts_as_failure(check, strict) && !check.inconclusive;
        const char* separator = ": ";
        if (check.status == Status::Warn)
            separator = ": warning: ";
        else if (check.status == Status::Skip && ok)
            separator = " # SKIP ";
        out += fmt::format("{} {} - {}{}{}\n", ok ? "ok" : "not ok", ++number,
                           tap_text(check.board.empty() ? check.id : check.board + " " + check.id), separator,
                           tap_text(check.message));
    }
    return out;
}

} // namespace panelkit
