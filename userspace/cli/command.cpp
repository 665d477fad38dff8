// SPDX-License-Identifier: MIT
#include "cli/command.h"

#include "util/error.h"

#include <CLI/CLI.hpp>

namespace panelkit
{
namespace
{

/// An unset shell variable must not turn `check --dtb "$BLOB"` into a check of something else.
std::string not_empty(const std::string& value)
{
    return value.empty() ? "the value is empty" : "";
}

std::string explain_extra(const CLI::App& app, const std::string& word)
{
    Strings known;
    if (word.starts_with("-")) {
        for (const CLI::Option* option : app.get_options())
            for (const std::string& name : option->get_lnames())
                known.push_back("--" + name);
        const std::string name = word.substr(0, word.find('='));
        return fmt::format("unknown option '{}'{}", name, did_you_mean(name, known));
    }
    for (const CLI::App* command : app.get_subcommands({}))
        known.push_back(command->get_name());
    if (known.empty())
        return fmt::format("unexpected argument '{}'; a value with spaces goes in quotes", word);
    return fmt::format("unknown command '{}'{}", word, did_you_mean(word, known));
}

} // namespace

Command& Command::option(const std::string& names, const std::string& value_name, std::string& value,
                         const std::string& help)
{
    app_->add_option(names, value, help)->type_name(value_name)->check(not_empty);
    return *this;
}

Command& Command::option(const std::string& names, const std::string& value_name, Strings& values,
                         const std::string& help)
{
    app_->add_option(names, values, help)
        ->type_name(value_name)
        ->check(not_empty)
        ->allow_extra_args(names[0] != '-');
    return *this;
}

Command& Command::flag(const std::string& names, bool& value, const std::string& help)
{
    app_->add_flag(names, value, help);
    return *this;
}

Command& Command::exclusive(const Strings& names)
{
    // CLI11's own excludes() would clutter --help.
    exclusive_.push_back(names);
    return *this;
}

Command& Command::examples(const Strings& lines)
{
    app_->footer("Examples:\n  " + join(lines, "\n  "));
    return *this;
}

Command& Command::action(std::function<int()> body)
{
    action_ = std::move(body);
    return *this;
}

Program::Program(const std::string& name, const std::string& description, const std::string& footer)
    : app_(std::make_unique<CLI::App>(description, name))
{
    app_->footer(footer);
    app_->set_version_flag("--version", name + " " PANELKIT_VERSION);
    app_->require_subcommand(0, 1);
}

Program::~Program() = default;

Command& Program::add_command(const std::string& name, const std::string& description)
{
    commands_.push_back(std::make_unique<Command>());
    commands_.back()->app_ = app_->add_subcommand(name, description);
    return *commands_.back();
}

int Program::run(int argc, const char* const* argv)
{
    try {
        app_->parse(argc, argv);
    } catch (const CLI::Success& request) {
        return app_->exit(request);
    } catch (const CLI::ParseError& error) {
        const CLI::App* app = app_.get();
        if (app->remaining().empty() && !app->get_subcommands().empty())
            app = app->get_subcommands().front();
        throw Error("{}\nTry '{}{} --help'.",
                    app->remaining().empty() ? error.what() : explain_extra(*app, app->remaining().front()),
                    app_->get_name(), app == app_.get() ? "" : " " + app->get_name());
    }
    for (const auto& command : commands_) {
        if (!command->app_->parsed())
            continue;
        for (Strings given : command->exclusive_) {
            std::erase_if(given, [&](const std::string& name) { return command->app_->count(name) == 0; });
            if (given.size() > 1)
                throw Error("{} do not go together", join(given, " and "));
        }
        return command->action_();
    }
    throw Error("name a command\n{}", trim(app_->help()));
}

} // namespace panelkit
