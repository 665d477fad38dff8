// SPDX-License-Identifier: MIT
#include "model/straps.h"

#include <algorithm>

namespace panelkit
{

bool Straps::is_unknown(const Strap& strap) const
{
    const auto is_wired = [&](const std::string& pin) { return inputs_.lines().contains(pin); };
    return inferred_ && !std::all_of(strap.pins.begin(), strap.pins.end(), is_wired);
}

std::string Straps::levels(const Strap& strap) const
{
    std::string levels;
    for (const std::string& pin : strap.pins) {
        const std::optional<bool> level = inputs_.level(pin);
        levels += !level ? 'z' : *level ? '1' : '0';
    }
    return levels;
}

const Strap* Straps::find(std::string_view name) const
{
    for (const Strap& strap : spec_.straps)
        if (strap.name == name && !is_unknown(strap))
            return &strap;
    return nullptr;
}

const Strap::Setting* Straps::setting(std::string_view name) const
{
    const Strap* strap = find(name);
    return strap ? strap->decode(levels(*strap)) : nullptr;
}

std::optional<std::string> Straps::interface() const
{
    const Strap* strap = find("interface");
    if (!strap)
        return std::nullopt;
    const Strap::Setting* selected = strap->decode(levels(*strap));
    return selected ? selected->means
                    : fmt::format("nothing defined ({} = {})", join(strap->pins), levels(*strap));
}

} // namespace panelkit
