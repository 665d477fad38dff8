// SPDX-License-Identifier: MIT
#include "check/causes.h"
#include "check/writers.h"
#include "util/format.h"
#include "util/text.h"

#include <unistd.h>

#include <algorithm>
#include <cstdlib>

namespace panelkit
{
namespace
{

std::string paint(std::string_view word, Status status, bool colour)
{
    constexpr const char* codes[] = {"32", "1;33", "1;31", "2"};
    return colour ? fmt::format("\033[{}m{}\033[0m", codes[static_cast<int>(status)], word)
                  : std::string(word);
}

/// A finding starts its line with FILE:LINE:, where an editor looks for it.
std::string write_check(const Cause& cause, size_t id_width, bool colour)
{
    const Check& check = *cause.check;
    Strings lines = split(full_message(check), '\n');
    if (!cause.consequences.empty())
        lines.push_back(describe_consequences(cause));
    std::transform(lines.begin(), lines.end(), lines.begin(), printable);
    std::string text =
        fmt::format("{}{}  {:{}}  {}\n", location_of(check) ? location_prefix(check) : "  ",
                    paint(to_string(check.status), check.waived ? Status::Warn : check.status, colour),
                    printable(check.id.text()), id_width, join(lines, "\n        "));
    for (const std::string& note : write_notes(check))
        text += note + '\n';
    return text;
}

/// Beside the boards, a run may have checks of its own.
std::string heading(const std::string& board)
{
    return (board.empty() ? "the run as a whole" : printable(board)) + '\n';
}

std::string ending(const Checks& checks, const TextStyle& style)
{
    const bool green = exit_code(verdict_of(checks, style.strict)) == 0 && !style.scope.empty();
    return style.footer + write_summary(checks, style) + (green ? "; " + printable(style.scope) : "") + '\n';
}

} // namespace

bool wants_colour(std::FILE* stream)
{
    const char* no_colour = std::getenv("NO_COLOR");
    const char* term = std::getenv("TERM");
    return ::isatty(::fileno(stream)) && !(no_colour && *no_colour) &&
           !(term && std::string_view(term) == "dumb");
}

std::string location_prefix(const Check& check)
{
    const auto location = location_of(check);
    return location ? printable(to_string(*location)) + ": " : "";
}

Strings write_notes(const Check& check)
{
    Strings notes;
    if (has_cure(check))
        notes.push_back(printable(fmt::format("        write in {}: {}", check.subject.node, check.cure)));
    for (const Related& line : related_to(check))
        notes.push_back(printable(fmt::format("{}: note: {}", to_string(line.location), line.label)));
    return notes;
}

std::string write_summary(const Checks& checks, const TextStyle& style)
{
    constexpr std::pair<Status, const char*> words[] = {{Status::Fail, "failed"},
                                                        {Status::Warn, "warned"},
                                                        {Status::Pass, "passed"},
                                                        {Status::Skip, "skipped"}};
    Strings counts;
    for (const auto& word : words) {
        const auto count = std::count_if(checks.begin(), checks.end(),
                                         [&](const Check& c) { return c.status == word.first && !c.waived; });
        if (count)
            counts.push_back(fmt::format("{} {}", count, word.second));
    }
    if (const auto count =
            std::count_if(checks.begin(), checks.end(), [](const Check& c) { return c.waived.has_value(); }))
        counts.push_back(fmt::format("{} waived", count));
    const Verdict verdict = verdict_of(checks, style.strict);
    const Status tone = verdict == Verdict::Pass   ? Status::Pass
                        : verdict == Verdict::Warn ? Status::Warn
                                                   : Status::Fail;
    return fmt::format("{}: {}{}", paint(to_string(verdict), tone, style.colour),
                       counts.empty() ? "nothing was checked" : join(counts),
                       verdict != verdict_of(checks, false) ? " (--strict)" : "");
}

std::string write_text(const Checks& checks, const TextStyle& style)
{
    const auto shown = [&](const Check& check) { return !style.hide_passes || check.status != Status::Pass; };
    size_t id_width = 1;
    for (const Check& check : checks)
        if (shown(check))
            id_width = std::max(id_width, check.id.text().size());

    std::string out, board;
    for (const Cause& cause : group_by_cause(checks)) {
        const Check& check = *cause.check;
        if (!shown(check))
            continue;
        if (check.board != board) {
            board = check.board;
            out += heading(board);
        }
        out += write_check(cause, id_width, style.colour);
    }
    return out + ending(checks, style);
}

std::string write_brief(const Checks& checks, const TextStyle& style)
{
    const auto shown = [](const Check& check) { return is_broken(check) || check.inconclusive; };
    size_t id_width = 1, board_width = 1;
    for (const Check& check : checks) {
        board_width = std::max(board_width, printable(check.board).size());
        id_width = std::max(id_width, shown(check) ? check.id.text().size() : 0);
    }

    std::string out;
    for (auto first = checks.begin(); first != checks.end();) {
        const auto last =
            std::find_if(first, checks.end(), [&](const Check& c) { return c.board != first->board; });
        const Checks own(first, last);
        if (!first->board.empty())
            out +=
                fmt::format("{:{}}  {}\n", printable(first->board), board_width, write_summary(own, style));
        else if (std::any_of(first, last, shown))
            out += heading("");
        for (const Cause& cause : group_by_cause(own))
            if (shown(*cause.check))
                out += write_check(cause, id_width, style.colour);
        first = last;
    }
    return out + ending(checks, style);
}

} // namespace panelkit
