// SPDX-License-Identifier: MIT
#pragma once

#include "check/waiver.h"
#include "check/writers.h"
#include "cli/command.h"

namespace panelkit
{

void print(std::string_view text);
/// A remark on standard error, which leaves standard output to the result.
void note(std::string_view text);
/// Prints {"schema": 1, ...members}.
void print_json(const Json& members);
/// For a command with --json and no checks: one form or the other.
void print_result(bool as_json, const Json& members, std::string_view text);

/// The output options of a command that ends in checks.
struct Report {
    bool json = false, tap = false, strict = false;
    std::string junit;
    Strings waiver_files;

    /// --json, --tap, --junit, --strict and --waive.
    void add_options(Command& command);
    bool for_people() const { return !json && !tap; }

    struct Result {
        Checks checks;
        std::string heading;         ///< above the text form
        Json extra = Json::object(); ///< more members for the JSON form
        bool quiet = false;          ///< the command has printed its own text form
        std::string footer;          ///< whole lines below the checks of the text form
        std::string scope;           ///< what a pass covers
    };

    /// As publish(), with the waivers applied to what `body` returns.
    int run(std::string_view suite, const Strings& inputs, const std::function<Result()>& body) const;

    /// For a command that applies the waivers itself, as it has more to write than these forms.
    /// Writes what `body` returns in each form asked for, and returns the exit code. If it throws, the JUnit
    /// and TAP forms say so, and no earlier run's report is left to be taken for this one's.
    /// `inputs` are the files that the command reads, which the report must not replace.
    int publish(std::string_view suite, const Strings& inputs, const std::function<Result()>& body) const;
};

/// Program::run() that keeps --json's promise of one object on standard output also when it throws.
int run_program(Program& program, int argc, const char* const* argv);

} // namespace panelkit
