// SPDX-License-Identifier: MIT
#include "backlight/backlight.h"

#include "cli/signals.h"
#include "commands/commands.h"

#include <algorithm>

namespace panelkit
{
namespace
{

struct Options {
    Strings words;
    std::string name, seconds;
    bool sweep = false, json = false;
};

/// Up from the lowest level to the highest and down again, then back to where it was.
void sweep(const Backlight& backlight, Seconds duration)
{
    StopSignals signals;
    const int original = backlight.level();
    const int64_t highest = backlight.max_level(), steps = std::clamp<int64_t>(highest, 1, 256);
    try {
        for (int64_t step = 0; step <= 2 * steps; step++) {
            backlight.set_level(static_cast<int>(highest * (steps - std::abs(steps - step)) / steps));
            if (!signals.sleep(duration / (2 * steps + 1)))
                break;
        }
    } catch (const Error&) {
        backlight.set_level(original);
        throw;
    }
    backlight.set_level(original);
}

void print_state(const Strings& names, bool json)
{
    std::string text;
    Json entries = Json::array();
    for (const std::string& name : names) {
        const Backlight backlight(name);
        text +=
            fmt::format("{}: level {} of {}{}\n", printable(name), backlight.level(), backlight.max_level(),
                        backlight.powered() ? "" : ", but dark until the panel is enabled");
        entries.push(Json::object()
                         .set("name", name)
                         .set("level", backlight.level())
                         .set("max", backlight.max_level())
                         .set("powered", backlight.powered()));
    }
    print_result(json, Json::object().set("backlights", entries), text);
}

int run_backlight(const Options& options)
{
    Strings words = options.words;
    if (words.size() == 2 && words.front() == "set")
        words.erase(words.begin());
    if (options.sweep)
        words.emplace_back("sweep");
    const bool sweeping = words == Strings{"sweep"};
    if (words.size() > 1 || (!sweeping && !options.seconds.empty()))
        throw Error("usage: panelctl backlight [[set] LEVEL | sweep [--seconds TIME]]");
    const Seconds duration = parse_time_option("--seconds", options.seconds).value_or(Seconds(5));

    if (const Strings all = Backlight::enumerate(); words.empty() && options.name.empty() && !all.empty()) {
        print_state(all, options.json);
        return exit_ok;
    }
    const Backlight backlight(options.name);
    if (sweeping)
        sweep(backlight, duration);
    else if (!words.empty())
        backlight.set_level(backlight.parse_level(words.front()));
    print_state({backlight.name()}, options.json);
    return exit_ok;
}

} // namespace

void add_backlight_command(Program& program)
{
    auto options = std::make_shared<Options>();
    program.add_command("backlight", "Read, set or sweep the backlight")
        .option("LEVEL", "", options->words,
                "A level, a share such as 50%, or sweep (default: print the level)")
        .option("-n,--name", "NAME", options->name, "The backlight device, if there are several")
        .flag("--sweep", options->sweep, "Go through the levels, up and down, then put back the level")
        .option("-s,--seconds", "TIME", options->seconds, "How long a sweep takes (default: 5)")
        .flag("--json", options->json, "Print one JSON object")
        .examples({"panelctl backlight", "panelctl backlight 50%", "panelctl backlight sweep --seconds 10"})
        .action([options] { return run_backlight(*options); });
}

} // namespace panelkit
