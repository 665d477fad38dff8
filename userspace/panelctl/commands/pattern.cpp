// SPDX-License-Identifier: MIT
#include "commands/commands.h"
#include "pattern/patterns.h"
#include "pattern/png.h"
#include "spec/catalog.h"
#include "timing/modeline.h"

#include <unistd.h>

namespace panelkit
{
namespace
{

struct Options {
    std::string name, output, size, panel, format;
    bool list = false, round = false, json = false;
};

int print_patterns(bool json)
{
    std::vector<Strings> rows;
    Json entries = Json::array();
    for (const PatternInfo& pattern : list_patterns()) {
        rows.push_back({pattern.name, pattern.description});
        entries.push(Json::object().set("name", pattern.name).set("description", pattern.description));
    }
    print_result(json, Json::object().set("patterns", entries), format_columns(rows));
    return exit_ok;
}

/// The picture that a framebuffer of this format holds.
Image render_as(const Scene& scene, PixelFormat format)
{
    const MemorySurface memory(scene.width(), scene.height(), format);
    draw(scene, memory.surface);
    return to_image(memory.surface);
}

int run_pattern(const Options& options)
{
    if (options.list || (options.name.empty() && options.output.empty()))
        return print_patterns(options.json);
    if (options.name.empty())
        throw Error("name a pattern; --list shows them");
    make_pattern(options.name, 1, 1);

    std::optional<std::pair<int, int>> size;
    bool round = options.round;
    if (!options.panel.empty()) {
        const PanelInfo panel = find_spec(options.panel).panel;
        size = {panel.width, panel.height};
        round |= panel.round;
    }
    if (!options.size.empty())
        size = parse_size(options.size);
    if (!size)
        throw Error(options.size.empty() ? "give the size: --size WxH, or --panel"
                                         : fmt::format("--size: '{}' is not WxH", options.size));
    if (options.output.empty())
        throw Error("name the PNG file with --output");
    if (same_file(options.output, options.panel))
        throw Error("--output {} would overwrite the spec", options.output);
    if (options.output == "-" && (options.json || ::isatty(STDOUT_FILENO)))
        throw Error("--output - needs standard output for itself, and not a terminal");

    const Scene scene = make_pattern(options.name, size->first, size->second, round);
    const Image image =
        options.format.empty() ? render(scene) : render_as(scene, parse_pixel_format(options.format));
    if (options.output == "-")
        print(encode_png(image));
    else
        write_png(options.output, image);
    if (options.json)
        print_json(Json::object()
                       .set("pattern", options.name)
                       .set("file", options.output)
                       .set("width", image.width)
                       .set("height", image.height));
    return exit_ok;
}

} // namespace

void add_pattern_command(Program& program)
{
    auto options = std::make_shared<Options>();
    program.add_command("pattern", "Write a test pattern as a PNG, exactly as 'show' draws it")
        .option("PATTERN,--pattern", "NAME", options->name, "The pattern")
        .option("-o,--output,--out", "FILE", options->output, "The PNG file, or - for standard output")
        .option("--size", "WxH", options->size, "The size in pixels")
        .option("-p,--panel", "PANEL", options->panel, "Take the size and shape from this spec")
        .option("-f,--format", "FORMAT", options->format,
                "Reduce the colours as this framebuffer format does")
        .flag("--round", options->round, "Draw for a round panel")
        .flag("--list", options->list, "List the patterns")
        .flag("--json", options->json, "Print one JSON object")
        .examples({"panelctl pattern --list", "panelctl pattern border --panel pv13904py24g -o border.png",
                   "panelctl pattern grey:64 --size 1280x800 -o grey.png"})
        .action([options] { return run_pattern(*options); });
}

} // namespace panelkit
