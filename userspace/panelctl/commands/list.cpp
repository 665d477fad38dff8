// SPDX-License-Identifier: MIT
#include "backlight/backlight.h"
#include "commands/commands.h"
#include "kms/properties.h"
#include "kms/resources.h"
#include "live/attached_panel.h"
#include "spec/catalog.h"

namespace panelkit
{
namespace
{

struct Options {
    DisplayOptions display;
    bool json = false;
};

/// Something listed, in both forms.
struct Entry {
    std::string text;
    Json json = Json::object();

    void add_properties(const Device& device, uint32_t object_id)
    {
        constexpr size_t line_width = 100;
        const Properties properties(device, object_id);
        Json values = Json::object();
        std::string line = "    properties:";
        for (const Property& property : properties.all()) {
            const auto number = parse_integer(property.text);
            values.set(property.name, number ? Json(*number) : Json(property.text));
            const std::string item = printable(fmt::format(" {}={};", property.name, property.text));
            if (line.size() + item.size() > line_width)
                text += std::exchange(line, "     ") + '\n';
            line += item;
        }
        if (!properties.all().empty())
            text += line + '\n';
        json.set("properties", values);
    }
};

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

Entry describe(const Device& device, const Connector& connector, const AttachedPanels& attached)
{
    Entry entry{fmt::format("  connector {} (id {}): {}, {}x{} mm, {}\n", connector.name, connector.id,
                            connector.status, connector.width_mm, connector.height_mm,
                            connector.crtc_id ? fmt::format("on crtc {}", connector.crtc_id) : "off")};
    entry.json.set("name", connector.name).set("id", connector.id).set("status", connector.status);
    entry.json.set("width-mm", connector.width_mm)
        .set("height-mm", connector.height_mm)
        .set("crtc", connector.crtc_id);

    const std::vector<PanelNode> panels = attached.find(device, connector);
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
    entry.add_properties(device, connector.id);
    return entry;
}

Entry describe(const Device& device, const Crtc& crtc)
{
    Entry entry{fmt::format("  crtc {}: {}\n", crtc.id,
                            crtc.mode ? fmt::format("{} ({}), framebuffer {}", to_string(*crtc.mode),
                                                    to_modeline(*crtc.mode), crtc.framebuffer_id)
                                      : "off")};
    entry.json.set("id", crtc.id)
        .set("mode", crtc.mode ? to_json(*crtc.mode) : Json())
        .set("framebuffer", crtc.framebuffer_id);
    entry.add_properties(device, crtc.id);
    return entry;
}

Entry describe(const Device& device, const Plane& plane, const std::vector<Crtc>& crtcs)
{
    std::vector<uint32_t> ids;
    Strings names;
    for (const Crtc& crtc : crtcs) {
        if (plane.possible_crtcs >> crtc.index & 1) {
            ids.push_back(crtc.id);
            names.push_back(std::to_string(crtc.id));
        }
    }
    Entry entry{fmt::format("  plane {}: for crtc {}\n    formats: {}\n", plane.id, join(names),
                            printable(join(plane.formats, " ")))};
    entry.json.set("id", plane.id).set("possible-crtcs", ids).set("formats", plane.formats);
    entry.add_properties(device, plane.id);
    return entry;
}

Entry describe(const Device& device, const std::vector<Connector>& connectors, const AttachedPanels& attached)
{
    Entry entry{fmt::format("{}: {}, {}\n", device.path(), printable(device.driver()),
                            device.atomic() ? "atomic" : "legacy")};
    entry.json.set("path", device.path()).set("driver", device.driver()).set("atomic", device.atomic());
    const auto add = [&](const char* key, const auto& objects, const auto&... context) {
        Json list = Json::array();
        for (const auto& object : objects) {
            const Entry part = describe(device, object, context...);
            entry.text += part.text;
            list.push(part.json);
        }
        entry.json.set(key, list);
    };
    const std::vector<Crtc> crtcs = read_crtcs(device);
    add("connectors", connectors, attached);
    add("crtcs", crtcs);
    add("planes", read_planes(device), crtcs);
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
        const Entry entry = describe(device, connectors, attached);
        text += entry.text;
        devices.push(entry.json);
    }
    if (text.empty())
        throw Error("no connector is called '{}'{}", options.display.connector, did_you_mean(wanted, names));

    const Strings backlights = Backlight::enumerate();
    if (options.json)
        print_json(Json::object().set("devices", devices).set("backlights", backlights));
    else
        print(text + (backlights.empty() ? "" : "backlights: " + printable(join(backlights)) + '\n'));
    return exit_ok;
}

} // namespace

void add_list_command(Program& program)
{
    auto options = std::make_shared<Options>();
    program.add_command("list", "List KMS devices with their connectors, panels, modes, CRTCs and planes")
        .option("-D,--device", "DEVICE", options->display.device,
                "Only this one: a path, cardN or a driver's name")
        .option("-c,--connector", "NAME", options->display.connector, "Only this connector")
        .flag("--json", options->json, "Print one JSON object")
        .examples({"panelctl list", "panelctl list --device vkms --json"})
        .action([options] { return run_list(*options); });
}

} // namespace panelkit
