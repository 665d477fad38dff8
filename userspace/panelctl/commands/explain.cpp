// SPDX-License-Identifier: MIT
#include "commands/commands.h"

#include <utility>

namespace panelkit
{
namespace
{

struct Options {
    std::string id;
    bool json = false, markdown = false;
};

std::string describe_signals(std::string_view signals)
{
    Strings words;
    for (const std::string& signal : split_words(signals))
        words.emplace_back(describe_signal(signal));
    return join(words, "; ");
}

/// What a check needs and what it puts in doubt, as sentences.
std::string remarks_on(const CheckKind& kind)
{
    Strings sentences;
    if (!kind.to_judge.empty())
        sentences.push_back(
            fmt::format("It is a skip in a recording that lacks {}.", describe_signals(kind.to_judge)));
    if (!kind.to_pass.empty())
        sentences.push_back(
            fmt::format("It cannot pass in a recording that lacks {}.", describe_signals(kind.to_pass)));
    const char* when = kind.doubt_on_warning ? "a failure or a warning" : "a failure";
    if (kind.doubt == Doubt::Picture)
        sentences.push_back(
            fmt::format("After {}, the glass may not show what was sent, so no picture check passes.", when));
    if (kind.doubt == Doubt::Run)
        sentences.push_back(fmt::format("No waiver covers {}.", when));
    return join(sentences, " ");
}

Json to_json(const CheckKind& kind)
{
    constexpr const char* doubts[] = {"nothing", "picture", "run"};
    return Json::object()
        .set("id", kind.id)
        .set("meaning", kind.meaning)
        .set("cure", kind.cure)
        .set("needs", split_words(kind.to_judge))
        .set("needs_to_pass", split_words(kind.to_pass))
        .set("puts_in_doubt", doubts[static_cast<int>(kind.doubt)]);
}

std::string write_reference()
{
    std::string page = R"(<!-- SPDX-License-Identifier: MIT -->
<!-- `make docs` writes this page from userspace/core/check/checks.def. -->
# Checks

To look up the id of a finding:

```sh
panelctl explain bus.lost
```

A broken check fails, unless its row says that it warns. A limit that the spec marks as assumed only warns. An id that
ends in `*` is a family, whose members get their names from a spec or a trace.

| column | |
|---|---|
| needs | What a [recording](recordings.md) must show. Without it the check is a skip. With *to pass*, it can still fail by what was seen. |
| in doubt | *Picture*: after a failure, a picture that matches is a skip, as the glass may not show it. *Run*: no [waiver](waivers.md) covers a failure. |
)";
    std::string_view group;
    for (const CheckKind& kind : check_kinds()) {
        if (const auto own = kind.id.substr(0, kind.id.find('.')); std::exchange(group, own) != own)
            page += fmt::format(
                "\n## {}\n\n| id | meaning | usual cure | needs | in doubt |\n|---|---|---|---|---|\n", own);
        const std::string needs = kind.to_pass.empty() ? "" : "to pass: " + describe_signals(kind.to_pass);
        const auto cell = [](std::string_view text) { return replace_all(text, "*", "\\*"); };
        constexpr const char* doubts[] = {"", "picture", "run"};
        page +=
            fmt::format("| `{}` | {} | {} | {}{} | {}{} |\n", kind.id, cell(kind.meaning), cell(kind.cure),
                        describe_signals(kind.to_judge), needs, doubts[static_cast<int>(kind.doubt)],
                        kind.doubt_on_warning ? ", also on a warning" : "");
    }
    return page;
}

/// Every check, those of a group, or one.
std::vector<CheckKind> select(const std::string& name)
{
    std::vector<CheckKind> kinds;
    Strings ids;
    for (const CheckKind& kind : check_kinds()) {
        ids.emplace_back(kind.id);
        if (name.empty() || kind.id.starts_with(name + '.'))
            kinds.push_back(kind);
    }
    if (!kinds.empty())
        return kinds;
    const auto id = find_check_id(name);
    const auto meant = contains(ids, name) ? std::nullopt : closest_name(name, ids);
    if (!id)
        throw Error("there is no check '{}'; {}", name,
                    meant ? fmt::format("did you mean '{}'?", *meant) : "'panelctl explain' lists them");
    if (meant && !meant->ends_with('*'))
        note(fmt::format("'{}' is taken for a member of {}; if it is misspelt, see {}", name, id->kind().id,
                         *meant));
    return {id->kind()};
}

int explain(const Options& options)
{
    if (options.markdown) {
        print(write_reference());
        return exit_ok;
    }
    const std::vector<CheckKind> kinds = select(std::string(trim(options.id)));
    std::vector<Json> entries;
    std::vector<Strings> rows;
    for (const CheckKind& kind : kinds) {
        entries.push_back(to_json(kind));
        rows.push_back({std::string(kind.id), std::string(kind.meaning)});
    }
    const CheckKind& first = kinds.front();
    if (options.json)
        print_json(Json::object().set("checks", entries));
    else if (kinds.size() > 1)
        print(format_columns(rows));
    else
        for (const std::string& line :
             {fmt::format("{}: {}", first.id, first.meaning),
              first.cure.empty() ? "" : fmt::format("Usual cure: {}", first.cure), remarks_on(first)})
            print(line.empty() ? "" : line + '\n');
    return exit_ok;
}

} // namespace

void add_explain_command(Program& program)
{
    const auto options = std::make_shared<Options>();
    program.add_command("explain", "Say what a check means, and what usually cures it")
        .option("ID", "ID", options->id, "A check's id, or a group of checks; without one, list all")
        .flag("--json", options->json, "Print one JSON object")
        .flag("--markdown", options->markdown, "Print the reference of all checks")
        .exclusive({"--markdown", "--json"})
        .exclusive({"--markdown", "ID"})
        .examples({"panelctl explain bus.lost", "panelctl explain timing"})
        .action([options] { return explain(*options); });
}

} // namespace panelkit
