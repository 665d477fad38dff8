// SPDX-License-Identifier: MIT
#include "commands/commands.h"
#include "timing/solver.h"

#include <cmath>

namespace panelkit
{
namespace
{

struct Options {
    std::string panel, parent_clock, divider, refresh, max_porch, sync_mode;
    Strings clocks, limits;
    Report report;
};

/// "4..8", "4-8" or "4:8"; a lone number is the top of a range from `lone_min`, or else both ends.
IntRange parse_range(std::string_view text, std::optional<int> lone_min)
{
    const Strings ends = split(replace_all(replace_all(text, "..", ":"), "-", ":"), ':');
    const auto low = parse_integer(trim(ends.front())), high = parse_integer(trim(ends.back()));
    if (ends.size() > 2 || !low || !high || *low > *high || *high > 65535)
        throw Error("'{}' is not a number or a range MIN..MAX within 0 to 65535", text);
    return {ends.size() == 1 && lone_min ? std::min<int>(*lone_min, *high) : static_cast<int>(*low),
            static_cast<int>(*high)};
}

Frequency parse_clock(std::string_view option, const std::string& text)
{
    return parse_option(option, [&] {
        const Frequency clock = parse_frequency(text);
        if (clock.hz() < 1)
            throw Error("'{}' is not above zero", text);
        return clock;
    });
}

void apply_limit(SolveRequest& request, const std::string& text)
{
    const Strings names = {"hfront-porch", "hsync-len", "hback-porch", "htotal",
                           "vfront-porch", "vsync-len", "vback-porch", "vtotal"};
    const Strings sides = split(text, '=');
    if (sides.size() != 2)
        throw Error("'{}' is not FIELD=MAX or FIELD=MIN..MAX", text);
    const size_t index = std::find(names.begin(), names.end(), trim(sides[0])) - names.begin();
    if (index == names.size())
        throw Error("unknown field '{}'{}", sides[0], did_you_mean(sides[0], names));
    AxisRegisters& axis = index < 4 ? request.horizontal : request.vertical;
    IntRange* const fields[] = {&axis.front_porch, &axis.sync, &axis.back_porch, &axis.total};
    *fields[index % 4] = parse_range(sides[1], 1);
}

Report::Result solve_for(const Options& options)
{
    const Spec spec = require_spec(options.panel);
    if (options.parent_clock.empty() != options.divider.empty() ||
        (options.clocks.empty() && options.divider.empty()))
        throw Error("give the clock that the SoC can make: --clock, or --parent-clock with --divider");

    SolveRequest request{.refresh = default_refresh(spec), .sync_mode = parse_sync_mode(options.sync_mode)};
    for (const std::string& clock : options.clocks)
        request.clocks.push_back(parse_clock("--clock", clock));
    IntRange dividers;
    if (!options.divider.empty()) {
        const Frequency parent = parse_clock("--parent-clock", options.parent_clock);
        dividers = parse_option("--divider", [&] { return parse_range(options.divider, std::nullopt); });
        if (dividers.min < 1)
            throw Error("--divider: a divider is at least 1");
        for (int divider = dividers.min; divider <= dividers.max; divider++)
            request.clocks.push_back(parent / divider);
    }
    if (!options.refresh.empty())
        request.refresh = parse_clock(
            "--refresh", options.refresh + (to_lower(options.refresh).ends_with("hz") ? "" : " Hz"));
    if (!options.max_porch.empty()) {
        const IntRange range = parse_option("--max-porch", [&] { return parse_range(options.max_porch, 1); });
        request.horizontal = request.vertical = {range, range, range, {}};
    }
    for (const std::string& limit : options.limits)
        parse_option("--limit", [&] { apply_limit(request, limit); });

    const Solution solution = solve(spec, request);
    Report::Result result{solution.checks};
    result.extra.set("panel", spec.panel.name);
    if (!solution.mode) {
        result.heading = fmt::format("no legal timing of {} exists for this SoC", spec.panel.name);
        for (Check& check : result.checks)
            check.partial = true; // no waiver makes a timing of this
        return result;
    }

    const Videomode& mode = *solution.mode;
    std::string remark =
        fmt::format("{:.3f} Hz ({} wanted)", mode.refresh().hz(), format_number(request.refresh.hz(), 5));
    result.extra.set("modeline", to_modeline(mode)).set("refresh", mode.refresh().hz());
    result.extra.set("panel-timing", to_panel_timing(mode)).set("mode", to_json(mode));
    if (!options.divider.empty()) {
        const size_t divider = dividers.min + solution.clock_index;
        remark += fmt::format(", divider {}", divider);
        result.extra.set("divider", divider);
    }
    if (options.report.for_people()) {
        // Standard output stays fit to paste into a device tree.
        print(fmt::format("/* {} */\n{}/* Modeline \"{}x{}\" {} */\n", remark, to_panel_timing(mode),
                          mode.hdisplay, mode.vdisplay, to_modeline(mode)));
        for (const Check& check : solution.checks)
            if (check.status != Status::Pass)
                note(fmt::format("{} {}: {}", to_string(check.status), check.id.text(), check.message));
    }
    result.quiet = true;
    return result;
}

} // namespace

void add_solve_command(Program& program)
{
    auto options = std::make_shared<Options>();
    Command& command =
        program.add_command("solve", "Find a legal timing for the pixel clock that the SoC can make");
    command.option("-p,--panel", "PANEL", options->panel, panel_help)
        .option("--clock", "FREQUENCY", options->clocks,
                "The pixel clock, with a unit; repeat it to offer several")
        .option("--parent-clock,--parent", "FREQUENCY", options->parent_clock, "The clock before the divider")
        .option("--divider", "MIN..MAX", options->divider, "The whole numbers that it can be divided by")
        .option("--refresh", "HZ", options->refresh, "The wanted refresh (default: the datasheet's)")
        .option("--max-porch", "N", options->max_porch, "The most that any porch or pulse register holds")
        .option("--limit", "FIELD=[MIN..]MAX", options->limits,
                "The range of one register, such as hfront-porch or vtotal")
        .option("--sync-mode", "de|hv", options->sync_mode, sync_mode_help);
    options->report.add_options(command);
    command.exclusive({"--clock", "--parent-clock"})
        .examples({"panelctl solve --panel atm1010l1 --clock 74.25MHz",
                   "panelctl solve --panel pt1076104a --parent-clock 594MHz --divider 2..16 --max-porch 255",
                   "panelctl solve --panel ltk080ftnlm29 --clock 60MHz --refresh 55 --limit hsync-len=1..64 "
                   "--json"})
        .action([options] {
            return options->report.run("panelctl solve", {options->panel},
                                       [&] { return solve_for(*options); });
        });
}

} // namespace panelkit
