// SPDX-License-Identifier: MIT
#include "backlight/backlight.h"
#include "commands/commands.h"
#include "kms/inventory.h"
#include "live/attached_panel.h"
#include "spec/catalog.h"
#include "trace/payload.h"

namespace panelkit
{
namespace
{

struct Options {
    DisplayOptions display;
    bool json = false, verbose = false;
};

struct Context {
    const Device& device;
    const AttachedPanels& attached;
    std::vector<Crtc> crtcs;
    bool verbose;
};

/// Something listed, in both forms.
struct Entry {
    std::string text;
    Json json = Json::object();

    /// On lines of their own, as many on each as fit.
    void add_words(const std::string& title, const Strings& words)
    {
        constexpr size_t line_width = 100;
        std::string line = "    " + title;
        for (const std::string& word : words) {
            if (line.size() + 1 + word.size() > line_width)
                text += std::exchange(line, "     ") + '\n';
            line += ' ' + printable(word);
        }
        if (!words.empty())
            text += line + '\n';
    }

    void add_properties(const Context& context, uint32_t object_id)
    {
        const Properties properties(context.device, object_id);
        Json values = Json::object(), choices = Json::object(), blobs = Json::object();
        Strings words;
        for (const Property& property : properties.all()) {
            const PropertyInfo& info = *property.info;
            const std::string value = property.text(), takes = info.immutable ? "read-only" : info.choices();
            const auto number = parse_integer(value);
            values.set(info.name, number ? Json(*number) : Json(value));
            choices.set(info.name, takes);
            if (!context.verbose) {
                words.push_back(fmt::format("{}={};", info.name, value));
                continue;
            }
            text +=
                printable(fmt::format("    property {} (id {}): {}; {}", info.name, info.id, value, takes)) +
                '\n';
            if (info.kind != PropertyInfo::Kind::Blob)
                continue;
            const std::string bytes = read_blob(context.device, property.value);
            blobs.set(info.name, to_hex(bytes, ""));
            for (size_t i = 0; i < bytes.size(); i += 32)
                text += "      " + to_hex(bytes.substr(i, 32), "") + '\n';
        }
        add_words("properties:", words);
        json.set("properties", values).set("choices", choices);
        if (context.verbose)
            json.set("blobs", blobs);
    }
};

std::vector<uint32_t> crtc_ids(const Context& context, uint32_t mask)
{
    std::vector<uint32_t> ids;
    for (const Crtc& crtc : context.crtcs)
        if (mask >> crtc.index & 1)
            ids.push_back(crtc.id);
    return ids;
}

std::string listed(const std::vector<uint32_t>& numbers)
{
    Strings texts;
    for (const uint32_t number : numbers)
        texts.push_back(std::to_string(number));
    return texts.empty() ? "none" : join(texts);
}

std::string modes_table(const std::vector<Videomode>& modes)
{
    std::vector<Strings> rows{
        {"mode", "name", "size", "Hz", "MHz", "hfp/hsync/hbp", "vfp/vsync/vbp", "modeline"}};
    for (const Videomode& mode : modes)
        rows.push_back({fmt::format("#{}{}", rows.size() - 1, mode.preferred ? "*" : ""), mode.name,
                        fmt::format("{}x{}", mode.hdisplay, mode.vdisplay),
                        fmt::format("{:.2f}", mode.refresh().hz()), format_number(mode.clock.mhz()),
                        fmt::format("{}/{}/{}", mode.hfp(), mode.hsw(), mode.hbp()),
                        fmt::format("{}/{}/{}", mode.vfp(), mode.vsw(), mode.vbp()), to_modeline(mode)});
    return modes.empty() ? "" : format_columns(rows, "    ");
}

Entry describe(const Context& context, const Connector& connector)
{
    Entry entry{fmt::format("  connector {} (id {}): {}, {}x{} mm, {}, encoder {}\n", connector.name,
                            connector.id, connector.status, connector.width_mm, connector.height_mm,
                            connector.crtc_id ? fmt::format("on crtc {}", connector.crtc_id) : "off",
                            listed(connector.encoders))};
    entry.json.set("name", connector.name).set("id", connector.id).set("status", connector.status);
    entry.json.set("width-mm", connector.width_mm)
        .set("height-mm", connector.height_mm)
        .set("crtc", connector.crtc_id)
        .set("encoders", connector.encoders);

    const std::vector<PanelNode> panels = context.attached.find(context.device, connector);
    Json nodes = Json::array();
    for (const PanelNode& panel : panels) {
        const Strings compatible = panel.node->strings("compatible");
        const Spec* spec = find_spec_by_compatible(compatible);
        entry.text += printable(fmt::format("    panel{}: {} at {}{}", panels.size() > 1 ? " (perhaps)" : "",
                                            join(compatible, "; "), panel.node->path(),
                                            spec ? ", spec " + spec->panel.name : "")) +
                      '\n';
        nodes.push(Json::object()
                       .set("node", panel.node->path())
                       .set("compatible", compatible)
                       .set("spec", spec ? Json(spec->panel.name) : Json()));
    }

    Json modes = Json::array();
    for (const Videomode& mode : connector.modes)
        modes.push(to_json(mode).set("preferred", mode.preferred));
    entry.text += modes_table(connector.modes);
    entry.json.set("panels", nodes).set("modes", modes);
    entry.add_properties(context, connector.id);
    return entry;
}

Entry describe(const Context& context, const Encoder& encoder)
{
    const std::vector<uint32_t> crtcs = crtc_ids(context, encoder.possible_crtcs);
    Entry entry{fmt::format("  encoder {}: {}, {}, for crtc {}, clones {:#x}\n", encoder.id, encoder.type,
                            encoder.crtc_id ? fmt::format("on crtc {}", encoder.crtc_id) : "off",
                            listed(crtcs), encoder.possible_clones)};
    entry.json.set("id", encoder.id)
        .set("type", encoder.type)
        .set("crtc", encoder.crtc_id)
        .set("possible-crtcs", crtcs)
        .set("possible-clones", encoder.possible_clones);
    return entry;
}

Entry describe(const Context&, const FramebufferInfo& buffer)
{
    Entry entry{printable(fmt::format("  framebuffer {}: {}x{} {}, pitch {}, modifier {}", buffer.id,
                                      buffer.width, buffer.height, buffer.format, listed(buffer.pitches),
                                      buffer.modifier.empty() ? "none" : buffer.modifier)) +
                '\n'};
    entry.json.set("id", buffer.id)
        .set("width", buffer.width)
        .set("height", buffer.height)
        .set("format", buffer.format)
        .set("pitches", buffer.pitches)
        .set("modifier", buffer.modifier.empty() ? Json() : Json(buffer.modifier));
    return entry;
}

Entry describe(const Context& context, const Crtc& crtc)
{
    Entry entry{fmt::format("  crtc {} ({}): {}\n", crtc.id, crtc.name(),
                            crtc.mode ? fmt::format("{} ({}), framebuffer {}", to_string(*crtc.mode),
                                                    to_modeline(*crtc.mode), crtc.framebuffer_id)
                                      : "off")};
    entry.json.set("id", crtc.id)
        .set("name", crtc.name())
        .set("gamma-size", crtc.gamma_size)
        .set("mode", crtc.mode ? to_json(*crtc.mode) : Json())
        .set("framebuffer", crtc.framebuffer_id);
    entry.add_properties(context, crtc.id);
    return entry;
}

Entry describe(const Context& context, const Plane& plane)
{
    const std::vector<uint32_t> crtcs = crtc_ids(context, plane.possible_crtcs);
    Entry entry{fmt::format(
        "  plane {} ({}): {}, for crtc {}, {}\n", plane.id, plane.name(), plane.type, listed(crtcs),
        plane.crtc_id ? fmt::format("framebuffer {} on crtc {}", plane.framebuffer_id, plane.crtc_id)
                      : "off")};
    entry.add_words("formats:", plane.format_names());
    Json modifiers = Json::object();
    for (const auto& [name, formats] : read_modifiers(context.device, plane)) {
        entry.add_words(fmt::format("modifier {}:", name),
                        formats.size() == plane.formats.size() ? Strings{"all formats"} : formats);
        modifiers.set(name, formats);
    }
    entry.json.set("id", plane.id)
        .set("name", plane.name())
        .set("type", plane.type)
        .set("crtc", plane.crtc_id)
        .set("framebuffer", plane.framebuffer_id)
        .set("possible-crtcs", crtcs)
        .set("formats", plane.format_names())
        .set("modifiers", modifiers);
    entry.add_properties(context, plane.id);
    return entry;
}

Entry describe(const Context& context, const std::vector<Connector>& connectors)
{
    const Device& device = context.device;
    Entry entry{fmt::format("{}: {}, {}\n", device.path(), printable(device.driver()),
                            device.atomic() ? "atomic" : "legacy")};
    entry.json.set("path", device.path()).set("driver", device.driver()).set("atomic", device.atomic());
    const auto add = [&](const char* key, const auto& objects) {
        Json list = Json::array();
        for (const auto& object : objects) {
            const Entry part = describe(context, object);
            entry.text += part.text;
            list.push(part.json);
        }
        entry.json.set(key, list);
    };
    const std::vector<Plane> planes = read_planes(device);
    add("connectors", connectors);
    add("encoders", read_encoders(device));
    add("crtcs", context.crtcs);
    add("planes", planes);
    add("framebuffers", read_framebuffers(device, planes));
    return entry;
}

int run_list(const Options& options)
{
    const AttachedPanels attached;
    const std::string wanted = to_lower(options.display.connector);
    std::string text;
    Json devices = Json::array();
    Strings names;
    for (const Device& device : open_devices(options.display.device, Device::Access::Probe)) {
        std::vector<Connector> connectors = read_connectors(device);
        for (const Connector& connector : connectors)
            names.push_back(connector.name);
        std::erase_if(connectors,
                      [&](const Connector& c) { return !wanted.empty() && !c.is_called(wanted); });
        if (connectors.empty() && !wanted.empty())
            continue;
        const Entry entry = describe({device, attached, read_crtcs(device), options.verbose}, connectors);
        text += entry.text;
        devices.push(entry.json);
    }
    if (text.empty())
        throw Error("no connector is called '{}'{}", options.display.connector, did_you_mean(wanted, names));

    const Strings backlights = Backlight::enumerate();
    print_result(options.json, Json::object().set("devices", devices).set("backlights", backlights),
                 text + (backlights.empty() ? "" : "backlights: " + printable(join(backlights)) + '\n'));
    return exit_ok;
}

} // namespace

void add_list_command(Program& program)
{
    auto options = std::make_shared<Options>();
    program
        .add_command("list",
                     "List KMS devices with their connectors, panels, modes, planes and other objects")
        .option("-D,--device", "DEVICE", options->display.device,
                "Only this one: a path, cardN or a driver's name")
        .option("-c,--connector", "NAME", options->display.connector, "Only this connector")
        .flag("-v,--verbose", options->verbose, "Also what each property takes, and the bytes of blobs")
        .flag("--json", options->json, "Print one JSON object")
        .examples({"panelctl list", "panelctl list --device vkms --json"})
        .action([options] { return run_list(*options); });
}

} // namespace panelkit
