// SPDX-License-Identifier: MIT
#include "cli/report.h"

#include "util/error.h"
#include "util/file.h"

namespace panelkit
{

void print(std::string_view text)
{
    std::fwrite(text.data(), 1, text.size(), stdout);
    std::fflush(stdout);
}

void note(std::string_view text)
{
    std::fputs((printable(text) + '\n').c_str(), stderr);
}

void print_json(const Json& members)
{
    print(Json::object().set("schema", 1).merge(members).dump());
}

void Report::add_options(Command& command)
{
    command.flag("--json", json, "Print one JSON object")
        .flag("--tap", tap, "Print TAP")
        .option("--junit", "FILE", junit, "Also write JUnit XML")
        .flag("--strict", strict, "Treat warnings as failures")
        .exclusive({"--json", "--tap"});
}

int Report::run(std::string_view suite, const Strings& inputs, const std::function<Result()>& body) const
{
    for (const std::string& input : inputs)
        if (same_file(input, junit))
            throw Error("--junit {} would overwrite an input", junit);
    if (junit.ends_with(".unit.json") || real_path(junit).value_or("").ends_with(".unit.json"))
        throw Error("--junit {} names a unit's record; choose another file", junit);

    const auto write_for_ci = [&](const Checks& checks) {
        if (!junit.empty())
            write_file(junit, write_junit(checks, strict, suite));
        if (tap)
            print(write_tap(checks, strict));
    };

    Result result;
    try {
        result = body();
    } catch (const Error& error) {
        write_for_ci({inconclusive("run.error", error.what())});
        throw;
    }
    write_for_ci(result.checks);
    if (json)
        print(write_json(result.checks, strict, result.extra));
    else if (!tap && !result.quiet)
        print((result.heading.empty() ? "" : printable(result.heading) + '\n') +
              write_text(result.checks, {.strict = strict, .colour = wants_colour(stdout)}) + result.footer);
    return exit_code(verdict_of(result.checks, strict));
}

int run_program(Program& program, int argc, const char* const* argv)
{
    try {
        return program.run(argc, argv);
    } catch (const std::exception& error) {
        for (int i = 1; i < argc && std::string_view(argv[i]) != "--"; i++) {
            if (std::string_view(argv[i]) == "--json") {
                print(write_json({}, false, Json::object().set("error", error.what())));
                break;
            }
        }
        throw;
    }
}

} // namespace panelkit
