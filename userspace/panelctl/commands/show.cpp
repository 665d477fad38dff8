// SPDX-License-Identifier: MIT
#include "cli/signals.h"
#include "commands/commands.h"
#include "live/attached_panel.h"
#include "pattern/patterns.h"
#include "show/stage.h"
#include "spec/catalog.h"
#include "timing/modeline.h"
#include "timing/pasted.h"

#include <algorithm>
#include <cmath>

namespace panelkit
{
namespace
{

using Clock = std::chrono::steady_clock;

struct Options {
    Strings patterns, connectors, planes, settings;
    std::string mode, modeline, crtc, seconds, blank, panel, plane_pattern = "tiles", yuv, pixel_alpha;
    bool flip = false, legacy = false, round = false, cursor = false, drop_master = false;
    DisplayOptions display;
    Report report;
};

template <typename Request>
std::vector<Request> parse_each(const char* option, const Strings& texts,
                                Request (*parse)(const std::string&))
{
    std::vector<Request> requests;
    for (const std::string& text : texts)
        requests.push_back(parse_option(option, [&] { return parse(text); }));
    return requests;
}

/// The command line, read before the display is touched.
struct Plan {
    Strings patterns;
    std::optional<PixelFormat> format;
    std::optional<Seconds> hold, blank;
    std::vector<HeadRequest> heads;
    std::vector<PlaneRequest> planes;
    std::vector<PropertyRequest> settings;
    Style style;
    std::optional<Videomode> modeline;
    std::optional<Spec> spec;

    explicit Plan(const Options& options)
        : patterns(options.patterns.empty() ? Strings{"smpte"} : options.patterns),
          format(options.display.pixel_format()), hold(parse_time_option("--seconds", options.seconds)),
          blank(parse_time_option("--blank", options.blank)),
          heads(parse_each("--connector", options.connectors, parse_head_request)),
          planes(parse_each("--plane", options.planes, parse_plane_request)),
          settings(parse_each("--set", options.settings, parse_property_request)),
          style{.plane_pattern = options.plane_pattern, .flips = options.flip}
    {
        for (const std::string& name : patterns)
            make_pattern(name, 1, 1);
        make_pattern(style.plane_pattern, 1, 1);
        if (patterns.size() > 1 && (!hold || options.flip || options.drop_master))
            throw Error("several patterns need --seconds, the time for each, and do not go with --flip or "
                        "--drop-master");
        if (!options.crtc.empty() && heads.size() > 1)
            throw Error(
                "--crtc is for one picture; write --connector NAME@CRTC for each, or NAME,NAME for clones");
        if (!options.yuv.empty())
            style.coding = parse_option("--yuv", [&] { return parse_yuv_coding(options.yuv); });
        style.alpha = parse_whole_option("--pixel-alpha", options.pixel_alpha, 0, 255, 255);
        if (!options.modeline.empty())
            modeline = the_only_mode(read_modes(options.modeline));
        if (modeline && modeline->clock.khz() > INT32_MAX)
            throw Error("a clock of {} is more than a DRM mode holds; a modeline's is in MHz",
                        to_string(modeline->clock));
        if (!options.panel.empty())
            spec = find_spec(options.panel);
    }
};

bool is_round(const Options& options, const Plan& plan, const Head& head)
{
    if (options.round || plan.spec)
        return options.round || plan.spec->panel.round;
    if (std::none_of(plan.patterns.begin(), plan.patterns.end(), depends_on_shape))
        return false;
    const Spec* spec = AttachedPanels().spec(head.device(), head.route().connectors.front());
    return spec && spec->panel.round;
}

void set_up(Stage& stage, const Options& options, const Plan& plan)
{
    std::vector<HeadRequest> heads = plan.heads;
    if (options.connectors == Strings{"all"}) {
        heads.clear();
        for (const std::string& name : stage.connected())
            heads.push_back({{name}});
    }
    heads.resize(std::max<size_t>(heads.size(), 1));
    for (HeadRequest& request : heads) {
        const bool own_mode = !request.mode.empty();
        request = {request.connectors, request.crtc.empty() ? options.crtc : request.crtc,
                   own_mode ? request.mode : options.mode, request.format ? request.format : plan.format};
        const Videomode& mode = stage.add_head(request, own_mode ? std::nullopt : plan.modeline).mode();
        if (const size_t at = request.mode.find('@');
            at != std::string::npos && !request.mode.ends_with(mode.name) &&
            std::abs(std::atof(&request.mode[at + 1]) - mode.refresh().hz()) > 1)
            note(fmt::format("no listed mode is near {}; the nearest is {}", request.mode, to_string(mode)));
    }
    for (PlaneRequest request : plan.planes) {
        if (!request.format && !options.pixel_alpha.empty())
            request.format = PixelFormat::ARGB8888;
        parse_option("--plane", [&] { stage.add_plane(request); });
    }
    if (options.cursor)
        stage.add_cursors();
    for (const PropertyRequest& request : plan.settings)
        parse_option("--set", [&] { stage.add_setting(request); });
}

const char* api_of(const Head& head)
{
    return head.device().atomic() ? "atomic" : "legacy";
}

/// Tells the user what the head shows, and adds it to the result.
Json announce(const Options& options, const Plan& plan, const Head& head, Checks& checks)
{
    const std::string what =
        fmt::format("{} in {} ({}) as {} on {} of {}, {}", join(plan.patterns), to_string(head.mode()),
                    to_modeline(head.mode()), to_string(head.format()), head.route().name(),
                    head.device().path(), api_of(head));
    std::string text = printable("showing " + what + (plan.hold ? "" : "; Ctrl-C ends it")) + '\n';
    checks.push_back(passed("show.modeset", "the driver took " + what));
    const auto add = [&](CheckId id, const std::string& part) {
        text += printable("  and " + part) + '\n';
        checks.push_back(passed(id, "the driver took " + part));
    };

    Json planes = Json::array();
    const auto& [layers, settings, cursor] = head.composition();
    for (const Layer& layer : layers) {
        add("show.plane", layer.describe());
        planes.push(Json::object()
                        .set("id", layer.plane->id)
                        .set("type", layer.plane->type)
                        .set("format", to_string(layer.framebuffer->surface().format))
                        .set("x", layer.area.x)
                        .set("y", layer.area.y)
                        .set("width", layer.area.width)
                        .set("height", layer.area.height));
    }
    if (cursor)
        add("show.cursor", cursor->describe());
    for (const Setting& setting : settings)
        add("show.property", setting.label);
    if (options.report.for_people())
        print(text);
    return Json::object()
        .set("device", head.device().path())
        .set("connector", head.route().name())
        .set("mode", to_json(head.mode()))
        .set("format", to_string(head.format()))
        .set("api", api_of(head))
        .set("crtc", head.route().crtc.id)
        .set("planes", planes);
}

/// Lets time pass, in which the cursors move.
class Performance
{
public:
    Performance(Stage& stage, bool moves_cursors) : stage_(stage), moves_cursors_(moves_cursors) {}

    /// False if a signal came.
    bool hold(std::optional<Seconds> time)
    {
        constexpr Seconds step(1 / 30.0);
        if (!moves_cursors_)
            return signals_.sleep(time);
        const auto begin = Clock::now();
        for (; !time || Clock::now() - begin + step < *time; move_cursors())
            if (!signals_.sleep(step))
                return false;
        return signals_.sleep(std::max<Seconds>(*time - (Clock::now() - begin), Seconds(0)));
    }

    void rest(Seconds time) { signals_.sleep(time); }

    Checks flip(std::optional<Seconds> time)
    {
        std::vector<FlipTarget> targets;
        for (Head& head : stage_.heads())
            targets.push_back(head.flip_target());
        const auto begin = Clock::now();
        const std::vector<FlipCounter> counters = run_flip_test(targets, [&] {
            move_cursors();
            return !signals_.stopped() && (!time || Clock::now() - begin < *time);
        });

        Checks checks;
        auto counter = counters.begin();
        for (const Head& head : stage_.heads())
            for (const Check& check : counter++->checks(has_real_vblank(head.device(), head.route().crtc)))
                checks.emplace_back(check).board = counters.size() > 1 ? head.route().name() : "";
        return checks;
    }

private:
    void move_cursors()
    {
        for (Head& head : stage_.heads())
            head.move_cursor(Clock::now() - start_);
    }

    StopSignals signals_;
    Stage& stage_;
    bool moves_cursors_;
    Clock::time_point start_ = Clock::now();
};

Report::Result show(const Options& options)
{
    const Plan plan(options);
    // It holds back signals until the stage has put everything back.
    std::optional<Performance> performance;
    Stage stage(options.display.device, options.legacy ? Device::Api::Legacy : Device::Api::Best);
    set_up(stage, options, plan);
    performance.emplace(stage, options.cursor && !options.drop_master);
    for (Head& head : stage.heads())
        head.show(plan.patterns.front(), is_round(options, plan, head), plan.style);
    if (options.drop_master)
        stage.drop_master();

    Report::Result result{.quiet = !options.flip};
    std::vector<Json> heads;
    for (const Head& head : stage.heads())
        heads.push_back(announce(options, plan, head, result.checks));
    result.extra.merge(heads.front()).set("heads", heads);

    if (plan.blank && performance->hold(plan.blank)) {
        for (Head& head : stage.heads())
            head.output().blank();
        performance->rest(*plan.blank);
        for (Head& head : stage.heads())
            head.output().unblank();
        result.checks.push_back(passed("show.blank", "the driver blanked and unblanked"));
    }
    if (options.flip)
        append(result.checks, performance->flip(plan.hold));
    for (size_t next = 1; !options.flip && performance->hold(plan.hold) && next < plan.patterns.size();
         next++)
        for (Head& head : stage.heads())
            head.redraw(plan.patterns[next], is_round(options, plan, head));
    if (!stage.restore())
        note("another program has become DRM master, so nothing was put back");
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
        .option("-c,--connector", "NAME[@CRTC][:MODE]", options->connectors,
                "Such as LVDS-1 (default: the built-in panel); may be repeated. A,B are clones, and all is "
                "every one")
        .option("--crtc", "CRTC", options->crtc,
                "An id, or a name such as crtc-1 (default: the connector's own)")
        .option("-P,--plane", "PLANE:WxH[+X+Y][*SCALE][@FORMAT]", options->planes,
                "Also show a plane: an id, a name, overlay or cursor; may be repeated")
        .option("--plane-pattern", "NAME", options->plane_pattern,
                "What the planes and the cursor show (default: tiles)")
        .option("--pixel-alpha", "LEVEL", options->pixel_alpha,
                "0 to 255, for each pixel of a plane whose format has alpha")
        .option("--yuv", "CODING", options->yuv,
                "bt601, bt709 or bt2020, each also with -full (default: the plane's)")
        .option("-w,--set", "OBJECT:PROPERTY=VALUE", options->settings,
                "Set a property of a connector, CRTC or plane; may be repeated")
        .flag("-C,--cursor", options->cursor, "Show a cursor that moves")
        .flag("--drop-master", options->drop_master,
              "Let other programs take the device while the picture stays")
        .option("-s,--seconds", "TIME", options->seconds,
                "How long to hold each pattern (default: until a signal)")
        .flag("--flip", options->flip, "Move a tear bar by page flips, and count missed frames")
        .option("--blank", "TIME", options->blank, "First show for this long, blank for as long, and unblank")
        .flag("--legacy", options->legacy, "Use the legacy calls even if the driver is atomic")
        .option("-p,--panel", "PANEL", options->panel,
                "Take the shape from this spec (default: by the device tree)")
        .flag("--round", options->round, "Draw for a round panel");
    options->display.add_format_option(command);
    options->display.add_device_option(command);
    options->report.add_options(command);
    command.exclusive({"--mode", "--modeline"})
        .exclusive({"--drop-master", "--flip"})
        .exclusive({"--drop-master", "--blank"})
        .examples(
            {"panelctl show border", "panelctl show red green blue --seconds 2",
             "panelctl show --connector LVDS-1 --mode 1024x768@60 --format RGB565",
             "panelctl show smpte --plane 'overlay:320x240+64+64*2@NV12' --set overlay:alpha=32768 --cursor",
             "panelctl show border --connector LVDS-1 --connector HDMI-A-1 --set primary:rotation=rotate-180",
             "panelctl show --flip --seconds 10", "panelctl show --blank 1 --seconds 5"})
        .action([options] {
            return options->report.run("panelctl show", {options->panel}, [&] { return show(*options); });
        });
}

} // namespace panelkit
