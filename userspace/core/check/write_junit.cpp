// SPDX-License-Identifier: MIT
// The two formats that CI systems read: JUnit XML and TAP.
#include "check/writers.h"
#include "util/format.h"
#include "util/text.h"

#include <algorithm>
#include <map>

namespace panelkit
{
namespace
{

/// CI systems tell tests apart by class and name, and keep only one result of each.
class TestNames
{
public:
    std::string unique(std::string_view suite, CheckId id)
    {
        const int count = ++counts_[{std::string(suite), id}];
        return count == 1 ? std::string(id.text()) : fmt::format("{} ({})", id.text(), count);
    }

private:
    std::map<std::pair<std::string, CheckId>, int> counts_;
};

std::string junit_suite(std::string_view name, const Checks& checks, bool strict, TestNames& names)
{
    int failures = 0, errors = 0, skips = 0;
    std::string cases;
    for (const Check& check : checks) {
        const std::string message = escape_markup(location_prefix(check) + full_message(check));
        Strings lines = write_notes(check);
        if (check.cause)
            lines.push_back(fmt::format("this follows from {}", check.cause->text()));
        const std::string notes = lines.empty() ? "" : '\n' + escape_markup(join(lines, "\n"));
        std::string body;
        if (counts_as_failure(check, strict)) {
            failures++;
            body = fmt::format(R"(<failure type="{0}" message="{1}">{1}{2}</failure>)",
                               to_string(check.status), message, notes);
        } else if (check.inconclusive) {
            errors++;
            body = fmt::format(R"(<error message="{0}">{0}</error>)", message);
        } else if (check.status == Status::Skip || check.waived) {
            skips++;
            body = fmt::format(R"(<skipped message="{}"/>)", message);
        } else {
            body = fmt::format("<system-out>{}: {}{}</system-out>", to_string(check.status), message, notes);
        }
        const auto location = location_of(check);
        cases += fmt::format("    <testcase classname=\"{}\" name=\"{}\"{}>{}</testcase>\n",
                             escape_markup(name), escape_markup(names.unique(name, check.id)),
                             location ? fmt::format(R"( file="{}" line="{}")",
                                                    escape_markup(printable(location->file)), location->line)
                                      : "",
                             body);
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
    Checks all = checks;
    require_a_result(all);
    Strings boards;
    for (const Check& check : all)
        if (!contains(boards, check.board))
            boards.push_back(check.board);

    std::string out = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n";
    TestNames names;
    for (const std::string& board : boards) {
        Checks own;
        std::copy_if(all.begin(), all.end(), std::back_inserter(own),
                     [&](const Check& c) { return c.board == board; });
        out += junit_suite(board.empty() ? default_suite : board, own, strict, names);
    }
    return out + "</testsuites>\n";
}

std::string write_tap(const Checks& checks, bool strict)
{
    Checks all = checks;
    require_a_result(all);
    std::string out = fmt::format("TAP version 13\n1..{}\n", all.size());
    int number = 0;
    for (const Check& check : all) {
        const bool ok = !counts_as_failure(check, strict) && !check.inconclusive;
        const char* separator = ": ";
        if (check.waived)
            separator = ": waived: ";
        else if (check.status == Status::Warn)
            separator = ": warning: ";
        else if (check.status == Status::Skip && ok)
            separator = " # SKIP ";
        out += fmt::format(
            "{} {} - {}{}{}\n", ok ? "ok" : "not ok", ++number,
            tap_text(fmt::format("{}{}{}", check.board, check.board.empty() ? "" : " ", check.id.text())),
            separator, tap_text(location_prefix(check) + full_message(check)));
    }
    return out;
}

} // namespace panelkit
