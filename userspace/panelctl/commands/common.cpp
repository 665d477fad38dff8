// SPDX-License-Identifier: MIT
#include "commands/commands.h"
#include "spec/catalog.h"

namespace panelkit
{

void DisplayOptions::add_device_option(Command& command)
{
    command.option("-D,--device", "DEVICE", device,
                   "A path, cardN or a driver's name (default: look at all)");
}

void DisplayOptions::add_options(Command& command)
{
    add_device_option(command);
    command.option("-c,--connector", "NAME", connector,
                   "Such as LVDS-1 (default: the built-in panel, else the lit one)");
}

void DisplayOptions::add_format_option(Command& command)
{
    command.option("-f,--format", "FORMAT", format,
                   "Such as RGB565, XB24 or NV12 (default: XRGB8888, else the plane's best)");
}

std::optional<PixelFormat> DisplayOptions::pixel_format() const
{
    return format.empty() ? std::nullopt : std::optional(parse_pixel_format(format));
}

Spec require_spec(const std::string& panel)
{
    if (panel.empty())
        throw Error("name the panel with --panel; the built-in ones are {}", join(builtin_spec_names()));
    return find_spec(panel);
}

Strings interfaces_of(const Spec& spec)
{
    Strings names;
    for (const Interface& interface : spec.interfaces)
        names.emplace_back(to_string(interface.kind));
    return names;
}

Json to_json(const Videomode& mode)
{
    Json json = Json::object();
    if (!mode.name.empty())
        json.set("name", mode.name);
    json.set("modeline", to_modeline(mode))
        .set("refresh", mode.refresh().hz())
        .set("clock-frequency", mode.clock.hz());
    for (const auto& [prefix, axis] : {std::pair("h", mode.horizontal()), std::pair("v", mode.vertical())}) {
        const std::string name = prefix;
        json.set(name + "active", axis.active)
            .set(name + "front-porch", axis.front_porch)
            .set(name + "sync-len", axis.sync)
            .set(name + "back-porch", axis.back_porch);
    }
    return json;
}

} // namespace panelkit
