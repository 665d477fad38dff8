// SPDX-License-Identifier: MIT
#include "cli/command.h"

#include "cli/report.h"
#include "util/error.h"

#include <getopt.h>

#include <utility>

namespace panelkit
{

Command& Command::option(const std::string& names, const std::string& value_name, std::string& value,
                         const std::string& help)
{
    options_.push_back({split(names, ','), value_name, help, &value});
    return *this;
}

Command& Command::option(const std::string& names, const std::string& value_name, Strings& values,
                         const std::string& help)
{
    options_.push_back({split(names, ','), value_name, help, &values});
    return *this;
}

Command& Command::flag(const std::string& names, bool& value, const std::string& help)
{
    options_.push_back({split(names, ','), "", help, &value});
    return *this;
}

Command& Command::exclusive(const Strings& names)
{
    exclusive_.push_back(names);
    return *this;
}

Command& Command::examples(const Strings& lines)
{
    examples_ = lines;
    return *this;
}

Command& Command::action(std::function<int()> body)
{
    action_ = std::move(body);
    return *this;
}

void Command::Option::take(const char* value)
{
    const bool again = std::exchange(given, true);
    if (bool** flag = std::get_if<bool*>(&target)) {
        **flag = true;
    } else if (Strings** list = std::get_if<Strings*>(&target); list && (*value || positional())) {
        (*list)->emplace_back(value);
    } else if (!*value) {
        // An unset shell variable must not turn `check --dtb "$BLOB"` into a check of something else.
        throw Error("{}: the value is empty", names.back());
    } else if (again) {
        throw Error("{} is given twice", names.back());
    } else {
        *std::get<std::string*>(target) = value;
    }
}

Command::Option* Command::find(std::string_view name)
{
    for (Option& option : options_)
        if (contains(option.names, name))
            return &option;
    return nullptr;
}

void Command::take_positional(const char* word)
{
    for (Option& option : options_)
        if (option.positional() && (!option.given || std::holds_alternative<Strings*>(option.target)))
            return option.take(word);
    throw Error("unexpected argument '{}'; a value with spaces goes in quotes", word);
}

bool Command::parse(std::vector<char*> words)
{
    constexpr int positional_code = 1, first_long_code = 256;
    std::string letters = "-:h"; // keep the order of the words; tell a missing value from an unknown option
    std::vector<::option> table{{"help", no_argument, nullptr, 'h'}};
    Strings known{"--help"};
    for (size_t i = 0; i < options_.size(); i++) {
        const bool has_value = !std::holds_alternative<bool*>(options_[i].target);
        for (const std::string& name : options_[i].names) {
            if (name.starts_with("--")) {
                table.push_back({&name[2], has_value, nullptr, first_long_code + static_cast<int>(i)});
                known.push_back(name);
            } else if (name.starts_with('-')) {
                letters += name.substr(1) + (has_value ? ":" : "");
            }
        }
    }
    table.push_back({});

    const int count = static_cast<int>(words.size());
    words.push_back(nullptr);
    optind = 0;
    for (int at = 1, code;
         (code = getopt_long(count, words.data(), letters.c_str(), table.data(), nullptr)) != -1;
         at = optind) {
        const std::string name = split(words[at], '=').front();
        if (code == 'h')
            return false;
        if (code == ':' || (code != positional_code && optarg && optind > at + 1 &&
                            std::string_view(optarg).starts_with("--")))
            throw Error("{} needs a value", name);
        if (code == '?' && contains(known, name))
            throw Error("{} takes no value", name);
        // An abbreviation would break when an option is added, so it is refused too.
        if (code == '?' || (name.starts_with("--") && !contains(known, name)))
            throw Error("unknown option '{}'{}", name, did_you_mean(name, known));

        if (code == positional_code)
            take_positional(optarg);
        else if (code >= first_long_code)
            options_[code - first_long_code].take(optarg);
        else
            find(std::string{'-', static_cast<char>(code)})->take(optarg);
    }
    for (int i = optind; i < count; i++)
        take_positional(words[i]);

    for (Strings names : exclusive_) {
        std::erase_if(names, [&](const std::string& name) { return !find(name)->given; });
        if (names.size() > 1)
            throw Error("{} do not go together", join(names, " and "));
    }
    return true;
}

// scripts/generate-docs.py makes the man pages from the paragraphs of this text and of Program::help().
std::string Command::help(std::string_view program) const
{
    std::string usage = fmt::format("{} {} [OPTIONS]", program, name_);
    std::vector<Strings> rows;
    for (const Option& option : options_) {
        if (option.positional())
            usage += fmt::format(" [{}{}]", option.names.front(),
                                 std::holds_alternative<Strings*>(option.target) ? "..." : "");
        rows.push_back(
            {join(option.names) + (option.names.back().starts_with('-') ? " " + option.value_name : ""),
             option.help});
    }
    rows.push_back({"-h, --help", "Print this help"});
    return fmt::format("{}\n\nUsage: {}\n\n{}{}{}\n", description_, usage, format_columns(rows, "  "),
                       examples_.empty() ? "" : "\nExamples:\n  ", join(examples_, "\n  "));
}

Program::Program(std::string name, std::string description, std::string footer)
    : name_(std::move(name)), description_(std::move(description)), footer_(std::move(footer))
{
}

Command& Program::add_command(const std::string& name, const std::string& description)
{
    return commands_.emplace_back(name, description);
}

std::string Program::help() const
{
    std::vector<Strings> rows;
    for (const Command& command : commands_)
        rows.push_back({command.name_, command.description_});
    return fmt::format(
        "{0}\n\nUsage: {1} COMMAND [OPTIONS]\n       {1} [COMMAND] --help\n       {1} --version\n\n{2}\n{3}\n"
        "Exit status:\n"
        "  0  Every check passed, warned or was waived\n"
        "  1  A limit is broken; with --strict, also after a warning\n"
        "  2  Could not check: bad usage or input, no device, nothing checked, or an inconclusive check",
        description_, name_, format_columns(rows, "  "), footer_);
}

Command& Program::find(std::string_view name)
{
    Strings names;
    for (Command& command : commands_) {
        if (command.name_ == name)
            return command;
        names.push_back(command.name_);
    }
    if (name.starts_with('-'))
        throw Error("the command comes before '{}'; choose from {}", name, join(names));
    throw Error("unknown command '{}'{}", name, did_you_mean(name, names));
}

int Program::run(int argc, const char* const* argv)
{
    if (argc < 2)
        throw Error("name a command\n{}", help());
    const std::string_view first = argv[1];
    if (first == "--version" || first == "--help" || first == "-h" || first == "help") {
        if (first == "help" && argc > 2)
            print(find(argv[2]).help(name_));
        else
            print((first == "--version" ? name_ + " " PANELKIT_VERSION : help()) + '\n');
        return exit_ok;
    }

    Command& command = find(first);
    try {
        // With "-" first among its letters, getopt_long() does not reorder or change the words.
        char* const* words = const_cast<char* const*>(argv);
        if (!command.parse({words + 1, words + argc})) {
            print(command.help(name_));
            return exit_ok;
        }
    } catch (const Error& error) {
        throw Error("{}\nTry '{} {} --help'.", error.what(), name_, command.name_);
    }
    return command.action_();
}

} // namespace panelkit
