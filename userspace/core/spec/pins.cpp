// SPDX-License-Identifier: MIT
#include "spec/pins.h"
#include "util/format.h"

#include <algorithm>

namespace panelkit
{
namespace
{

bool overlap(std::string_view a, std::string_view b)
{
    return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                      [](char x, char y) { return x == y || x == 'x' || y == 'x'; });
}

/// The model acts on these straps. Any other is decoded and reported.
Strings meanings(std::string_view strap)
{
    if (strap == "mapping")
        return {"jeida-18", "jeida-24", "vesa-24"};
    if (strap == "scan")
        return {"normal", "mirror-x", "mirror-y", "rotate-180"};
    if (strap == "interface")
        return {"spi3", "spi4", "dsi", "8080-8", "8080-9", "8080-16", "8080-18"};
    return {};
}

Strap::Setting parse_setting(const Table& table, const Strap& strap)
{
    const Strings allowed = meanings(strap.name);
    Strap::Setting setting{table.string("levels"),
                           allowed.empty() ? table.string("means") : allowed[table.choice("means", allowed)],
                           table.citation()};
    if (setting.levels.size() != strap.pins.size() ||
        setting.levels.find_first_not_of("01x") != std::string::npos)
        table.reject("levels", fmt::format("give 0, 1 or x for each of {}", join(strap.pins)));
    if (strap.decode(setting.levels))
        table.reject("levels", "an earlier setting has these levels too");
    return setting;
}

} // namespace

const Strap::Setting* Strap::decode(std::string_view levels) const
{
    for (const Setting& setting : settings)
        if (overlap(setting.levels, levels))
            return &setting;
    return nullptr;
}

std::string logic_rail(const std::vector<Supply>& supplies)
{
    for (const Supply& supply : supplies)
        if (!supply.on_backlight)
            return supply.rail;
    return {};
}

Strings input_names(const std::vector<Supply>& supplies, const std::vector<Pin>& pins)
{
    Strings names;
    for (const Supply& supply : supplies)
        names.push_back(supply.rail);
    for (const Pin& pin : pins)
        names.push_back(pin.name);
    return names;
}

std::vector<Pin> parse_pins(const Table& table, const std::vector<Supply>& supplies)
{
    Strings rails = {"none"};
    for (const Supply& supply : supplies)
        rails.push_back(supply.rail);

    std::vector<Pin> pins;
    for (const std::string& name : table.keys()) {
        const Table entry = table.table(name);
        Pin pin{.name = name, .rail = logic_rail(supplies)};
        if (contains(rails, name))
            table.reject(name, "a rail has this name already");
        pin.gpio = entry.string_or("gpio", name);
        pin.has_role = entry.has("role");
        if (pin.has_role)
            pin.role =
                static_cast<Pin::Role>(entry.choice("role", {"plain", "reset", "enable", "backlight"}));
        if (entry.has("rail")) {
            const size_t index = entry.choice("rail", rails);
            pin.rail = index == 0 ? "" : rails[index];
        }
        if (entry.has("pull"))
            pin.pull = entry.choice("pull", {"low", "high"}) == 1;
        pins.push_back(std::move(pin));
    }
    return pins;
}

std::vector<Strap> parse_straps(const Table& table, const std::vector<Pin>& pins)
{
    const Strings names = input_names({}, pins);
    std::vector<Strap> straps;
    for (const std::string& name : table.entries()) {
        // A near miss of a strap that the model acts on would otherwise be reported and not obeyed.
        if (const auto near = closest_name(name, {"mapping", "scan", "interface"}); near && *near != name)
            table.reject(name, fmt::format("did you mean '{}'?", *near));
        const Table entry = table.table(name);
        Strap strap{.name = name, .pins = entry.choices("pins", names), .citation = entry.citation()};
        entry.depends("settings", "pins");
        for (const Table& setting : entry.tables("settings"))
            strap.settings.push_back(parse_setting(setting, strap));
        if (strap.pins.empty() || strap.settings.empty())
            entry.reject("", "a strap needs pins and settings");
        straps.push_back(std::move(strap));
    }
    return straps;
}

} // namespace panelkit
