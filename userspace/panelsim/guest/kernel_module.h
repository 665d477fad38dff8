// SPDX-License-Identifier: MIT
#pragma once

#include "util/text.h"

namespace panelkit
{

/// A module's file, which may be compressed. A kernel has thousands, so only those that boot are read whole.
struct KernelModule {
    std::string path;
    std::string source; ///< the folder that it was built from; empty for the kernel's own
    std::string name;   ///< with underscores, as the kernel has it
    Strings aliases;    ///< none if it is compressed

    explicit KernelModule(std::string file, std::string folder = "");
    /// Whether the module has a driver for this device-tree compatible.
    bool drives(const std::string& compatible) const;
    std::string read() const;
};

/// The names of the modules that the module with these contents needs.
Strings module_dependencies(std::string_view contents, const std::string& path);

} // namespace panelkit
