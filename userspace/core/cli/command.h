// SPDX-License-Identifier: MIT
#pragma once

#include "util/text.h"

#include <deque>
#include <functional>
#include <variant>

namespace panelkit
{

/// One subcommand's options, read by getopt_long(). (Setting up CLI11 took a tenth of the time from start to
/// picture.) The variables must live until the action has run. An option's value is never empty.
class Command
{
public:
    Command(std::string name, std::string description)
        : name_(std::move(name)), description_(std::move(description))
    {
    }

    /// `names` as in "-o,--output". A word without dashes among them makes it a positional argument too.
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

    struct Option {
        Strings names;
        std::string value_name, help;
        std::variant<bool*, std::string*, Strings*> target;
        bool given = false;

        bool positional() const { return !names.front().starts_with('-'); }
        void take(const char* value);
    };

    /// `words` starts with the command's name. False if they ask for help.
    bool parse(std::vector<char*> words);
    void take_positional(const char* word);
    Option* find(std::string_view name);
    std::string help(std::string_view program) const;

    std::string name_, description_;
    std::vector<Option> options_;
    std::vector<Strings> exclusive_;
    Strings examples_;
    std::function<int()> action_;
};

class Program
{
public:
    Program(std::string name, std::string description, std::string footer);

    Command& add_command(const std::string& name, const std::string& description);
    /// Runs the chosen command's action, or prints help or the version. Bad usage is an Error.
    int run(int argc, const char* const* argv);

private:
    std::string help() const;
    Command& find(std::string_view name);

    std::string name_, description_, footer_;
    std::deque<Command> commands_;
};

} // namespace panelkit
