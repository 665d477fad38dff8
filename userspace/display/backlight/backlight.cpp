// SPDX-License-Identifier: MIT
#include "backlight/backlight.h"

#include "util/error.h"
#include "util/file.h"
#include "util/quantity.h"

#include <algorithm>
#include <cmath>

namespace panelkit
{

Strings Backlight::enumerate(const std::string& root)
{
    return list_directory(root);
}

Backlight::Backlight(const std::string& name, const std::string& root)
{
    const Strings names = enumerate(root);
    if (names.empty())
        throw Error("no backlight in {}", root);
    if (name.empty() && names.size() > 1)
        throw Error("there are several backlights; name one of {}", join(names));
    if (!name.empty() && !contains(names, name))
        throw Error("no backlight is called '{}'{}", name, did_you_mean(name, names));
    name_ = name.empty() ? names.front() : name;
    path_ = root + "/" + name_ + "/";
}

int Backlight::read(const char* attribute) const
{
    const auto value = parse_integer(read_attribute(path_ + attribute).value_or(""));
    if (!value)
        throw Error("cannot read a number from {}{}", path_, attribute);
    return static_cast<int>(*value);
}

void Backlight::set_level(int level) const
{
    write_attribute(path_ + "brightness", std::to_string(level) + "\n");
}

bool Backlight::powered() const
{
    return read_attribute(path_ + "bl_power").value_or("0") == "0";
}

int Backlight::parse_level(std::string_view text) const
{
    const int highest = max_level();
    if (trim(text).ends_with('%')) {
        const double share = parse_quantity(text, Dimension::Ratio).value;
        if (share >= 0 && share <= 1)
            return std::max<int>(static_cast<int>(std::lround(share * highest)), share > 0);
    } else if (const auto level = parse_integer(trim(text)); level && *level >= 0 && *level <= highest) {
        return static_cast<int>(*level);
    }
    throw Error("'{}' is not a level of {}: give 0 to {}, or 0% to 100%", text, name_, highest);
}

} // namespace panelkit
