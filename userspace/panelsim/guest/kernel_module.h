// SPDX-License-Identifier: MIT
#pragma once

#include "util/text.h"

namespace panelkit
{

/// A .ko file, with what its .modinfo section says.
struct KernelModule {
    std::string name; ///< with underscores, as the kernel has it
    std::string contents;
    Strings depends;
    Strings aliases;

    explicit KernelModule(const std::string& path);
    /// Whether the module has a driver for this device-tree compatible.
    bool drives(const std::string& compatible) const;
};

} // namespace panelkit
