// SPDX-License-Identifier: MIT
#pragma once

#include "util/text.h"

#include <functional>
#include <memory>
#include <optional>

namespace CLI
{
class App;
}

namespace panelkit
{

/// One subcommand's options. This and Program keep CLI11, which is slow to compile, in one file.
/// The variables must live until the action has run. An option's value is never empty.
class Command
{
public:
    /// `names` as in "-o,--output", or a word without dashes for a positional argument.
    Command& option(const std::string& names, const std::string& value_name, std::string& value,
                    const std::string& help);
    /// An option that may be repeated, or all remaining positional arguments.
    Command& option(const std::string& names, const std::string& value_name, Strings& values,
                    const std::string& help);
    Command& flag(const std::string& names, bool& value, const std::string& help);
    /// At most one of these options may be given.
    Command& exclusive(const Strings& names);
    /// Command lines for --help.
    Command& examples(const Strings& lines);
    /// Returns the exit code.
    Command& action(std::function<int()> body);

private:
    friend class Program;
    CLI::App* app_ = nullptr;
    std::function<int()> action_;
    std::vector<Strings> exclusive_;
};

class Program
{
public:
    Program(const std::string& name, const std::string& description, const std::string& footer);
    ~Program();

    Command& add_command(const std::string& name, const std::string& description);
    /// Runs the chosen command's action, or prints help or the version. Bad usage is an Error.
    int run(int argc, const char* const* argv);

private:
    std::unique_ptr<CLI::App> app_;
    std::vector<std::unique_ptr<Command>> commands_;
};

} // namespace panelkit
