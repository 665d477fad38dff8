// SPDX-License-Identifier: MIT
#include "cli/report.h"

#include "check/causes.h"
#include "util/error.h"
#include "util/file.h"

#include <filesystem>
#include <fstream>

namespace panelkit
{

namespace
{

/// A command reads more than its arguments name: included files, a driver's folder, the files beside a trace.
/// So a report takes the place only of what is named as one, is one, or is empty.
bool may_hold_a_report(const std::string& path)
{
    std::error_code error;
    if (path.starts_with("/dev/std") || path.starts_with("/dev/fd/") ||
        !std::filesystem::is_regular_file(path, error) ||
        to_lower(real_path(path).value_or("")).ends_with(".xml"))
        return true;
    std::string start(256, ' ');
    std::ifstream(path, std::ios::binary).read(start.data(), static_cast<std::streamsize>(start.size()));
    return trim(start).empty() || start.find("<testsuite") != std::string::npos;
}

void protect_from_report(const std::string& junit, const Strings& inputs)
{
    for (const std::string& input : inputs)
        if (same_file(input == "-" ? "/dev/stdin" : input, junit))
            throw Error("--junit {} would overwrite an input", junit);
    if (junit.ends_with(".unit.json") || real_path(junit).value_or("").ends_with(".unit.json"))
        throw Error("--junit {} names a unit's record; choose another file", junit);
    if (!may_hold_a_report(junit))
        throw Error("--junit {} would overwrite a file that is no report, and may be an input", junit);
}

} // namespace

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

void print_result(bool as_json, const Json& members, std::string_view text)
{
    as_json ? print_json(members) : print(text);
}

void Report::add_options(Command& command)
{
    command.flag("--json", json, "Print one JSON object")
        .flag("--tap", tap, "Print TAP")
        .option("--junit", "FILE", junit, "Also write JUnit XML")
        .flag("--strict", strict, "Treat warnings as failures")
        .option("--waive", "FILE", waiver_files,
                "Accept the deviations that this file lists; may be repeated")
        .exclusive({"--json", "--tap"});
}

int Report::run(std::string_view suite, const Strings& inputs, const std::function<Result()>& body) const
{
    return publish(suite, inputs, [&] {
        const Waivers waivers = read_waivers(waiver_files);
        Result result = body();
        const size_t own = result.checks.size();
        link_causes(result.checks);
        waive(result.checks, waivers);
        report_unused(result.checks, waivers);
        // The command's own text knows nothing of waivers.
        for (size_t i = 0; result.quiet && for_people() && i < result.checks.size(); i++)
            if (const Check& check = result.checks[i]; i >= own || check.waived || !check.not_waived.empty())
                note(fmt::format("{} {}: {}", to_string(check.status), check.id.text(), full_message(check)));
        return result;
    });
}

int Report::publish(std::string_view suite, const Strings& inputs, const std::function<Result()>& body) const
{
    Strings all_inputs = inputs;
    all_inputs.insert(all_inputs.end(), waiver_files.begin(), waiver_files.end());
    protect_from_report(junit, all_inputs);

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
              write_text(result.checks, {.strict = strict,
                                         .colour = wants_colour(stdout),
                                         .footer = result.footer,
                                         .scope = result.scope}));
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
