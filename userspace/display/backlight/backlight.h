// SPDX-License-Identifier: MIT
#pragma once

#include "util/text.h"

namespace panelkit
{

/// A device of the kernel's backlight class.
class Backlight
{
public:
    static constexpr const char* sysfs_class = "/sys/class/backlight";

    static Strings enumerate(const std::string& root = sysfs_class);
    /// The one called `name` or, if that is empty, the only one.
    explicit Backlight(const std::string& name, const std::string& root = sysfs_class);

    const std::string& name() const { return name_; }
    int max_level() const { return read("max_brightness"); }
    int level() const { return read("brightness"); }
    void set_level(int level) const;
    /// False while the panel's driver keeps it dark, whatever the level.
    bool powered() const;

    /// "128", or "50%" of the highest level; a share above zero is at least level 1.
    int parse_level(std::string_view text) const;

private:
    int read(const char* attribute) const;

    std::string name_, path_;
};

} // namespace panelkit
