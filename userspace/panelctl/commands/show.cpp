// SPDX-License-Identifier: MIT
#include "cli/signals.h"
#include "commands/commands.h"
#include "live/attached_panel.h"
#include "live/flips.h"
#include "pattern/patterns.h"
#include "spec/catalog.h"
#include "timing/modeline.h"

#include <algorithm>
#include <cmath>

namespace panelkit
{
namespace
{

struct Options {
    Strings patterns;
    std::string mode, modeline, format = "XRGB8888", seconds, blank, panel;
    bool flip = false, legacy = false, round = false;
    DisplayOptions display;
    Report report;
};

/// The command line, read before the display is touched.
struct Plan {
    Strings patterns;
    PixelFormat format;
    std::optional<Seconds> hold, blank;
    std::optional<Videomode> modeline;
    std::optional<Spec> spec;

    explicit Plan(const Options& options)
        : patterns(options.patterns.empty() ? Strings{"smpte"} : options.patterns),
          format(parse_pixel_format(options.format)), hold(parse_time_option("--seconds", options.seconds)),
          blank(parse_time_option("--blank", options.blank))
    {
        for (const std::string& name : patterns)
            make_pattern(name, 1, 1);
        if (patterns.size() > 1 && (!hold || options.flip))
            throw Error("several patterns need --seconds, the time for each, and do not go with --flip");
        if (!options.modeline.empty())
            modeline = parse_modeline(options.modeline);
        if (modeline && modeline->clock.khz() > INT32_MAX)
            throw Error("a clock of {} is more than a DRM mode holds; a modeline's is in MHz",
                        to_string(modeline->clock));
        if (!options.panel.empty())
            spec = find_spec(options.panel);
    }
};

bool is_round(const Options& options, const Plan& plan, const Display& display)
{
    if (options.round || plan.spec)
        return options.round || plan.spec->panel.round;
    if (std::none_of(plan.patterns.begin(), plan.patterns.end(), depends_on_shape))
        return false;
    const Spec* spec = AttachedPanels().spec(display.device, display.connector);
    return spec && spec->panel.round;
}

Checks flip_until_stopped(Output& output, const Device& device, const Scene& scene, const Framebuffer& front,
                          const Framebuffer& back, std::optional<Seconds> hold, StopSignals& signals)
{
    draw(scene, back.surface());
    const auto start = std::chrono::steady_clock::now();
    const auto go_on = [&] {
        return !signals.stopped() && (!hold || std::chrono::steady_clock::now() - start < *hold);
    };
    return run_flip_test(output, scene, front, back, go_on).checks(has_real_vblank(device, output.crtc()));
}

Report::Result show(const Options& options)
{
    const Plan plan(options);
    const Display display =
        open_display(options.display.device, options.display.connector, Device::Access::Control,
                     options.legacy ? Device::Api::Legacy : Device::Api::Best);
    const auto& [device, connector] = display;
    const Videomode mode = plan.modeline          ? *plan.modeline
                           : options.mode.empty() ? connector.preferred_mode()
                                                  : select_mode(connector.modes, options.mode);
    if (const size_t at = options.mode.find('@');
        at != std::string::npos && !options.mode.ends_with(mode.name) &&
        std::abs(std::atof(&options.mode[at + 1]) - mode.refresh().hz()) > 1)
        note(fmt::format("no listed mode is near {}; the nearest is {}", options.mode, to_string(mode)));
    const bool round = is_round(options, plan, display);
    Scene scene = make_pattern(plan.patterns.front(), mode.hdisplay, mode.vdisplay, round);

    StopSignals signals;
    const Framebuffer front(device, mode.hdisplay, mode.vdisplay, plan.format);
    std::optional<Framebuffer> back;
    if (options.flip)
        back.emplace(device, mode.hdisplay, mode.vdisplay, plan.format);
    Output output(device, connector);
    draw(scene, front.surface());
    output.show(mode, front);

    const std::string what = fmt::format(
        "{} in {} ({}) as {} on {} of {}, {}", join(plan.patterns), to_string(mode), to_modeline(mode),
        to_string(plan.format), connector.name, device.path(), device.atomic() ? "atomic" : "legacy");
    if (options.report.for_people())
        print(printable("showing " + what + (plan.hold ? "" : "; Ctrl-C ends it")) + '\n');
    Report::Result result{{passed("show.modeset", "the driver took " + what)}};

    if (plan.blank && signals.sleep(plan.blank)) {
        output.blank();
        signals.sleep(plan.blank);
        output.unblank();
        result.checks.push_back(passed("show.blank", "the driver blanked and unblanked"));
    }
    if (back)
        append(result.checks, flip_until_stopped(output, device, scene, front, *back, plan.hold, signals));
    for (size_t next = 1; !back && signals.sleep(plan.hold) && next < plan.patterns.size(); next++) {
        draw(make_pattern(plan.patterns[next], mode.hdisplay, mode.vdisplay, round), front.surface());
        output.update(front);
    }
    output.restore();

    result.extra.set("device", device.path()).set("connector", connector.name).set("mode", to_json(mode));
    result.extra.set("format", to_string(plan.format)).set("api", device.atomic() ? "atomic" : "legacy");
    result.quiet = !options.flip;
    return result;
}

} // namespace

void add_show_command(Program& program)
{
    auto options = std::make_shared<Options>();
    Command& command =
        program.add_command("show", "Set a mode and show a pattern, then put back what was there");
    command
        .option("PATTERN,--pattern", "NAME", options->patterns,
                "See 'panelctl pattern --list' (default: smpte)")
        .option("-m,--mode", "MODE", options->mode,
                "WxH, WxH@HZ (the nearest), a name or #INDEX (default: preferred)")
        .option("--modeline", "LINE", options->modeline, "A mode of your own, in any form that 'check' reads")
        .option("-f,--format", "FORMAT", options->format, "XRGB8888 (default), RGB888 or RGB565")
        .option("-s,--seconds", "TIME", options->seconds,
                "How long to hold each pattern (default: until a signal)")
        .flag("--flip", options->flip, "Move a tear bar by page flips, and count missed frames")
        .option("--blank", "TIME", options->blank, "First show for this long, blank for as long, and unblank")
        .flag("--legacy", options->legacy, "Use the legacy calls even if the driver is atomic")
        .option("-p,--panel", "PANEL", options->panel,
                "Take the shape from this spec (default: by the device tree)")
        .flag("--round", options->round, "Draw for a round panel");
    options->display.add_options(command);
    options->report.add_options(command);
    command.exclusive({"--mode", "--modeline"})
        .examples({"panelctl show border", "panelctl show red green blue --seconds 2",
                   "panelctl show --connector LVDS-1 --mode 1024x768@60 --format RGB565",
                   "panelctl show --flip --seconds 10", "panelctl show --blank 1 --seconds 5"})
        .action([options] {
            return options->report.run("panelctl show", {options->panel}, [&] { return show(*options); });
        });
}

} // namespace panelkit
