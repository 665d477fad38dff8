// SPDX-License-Identifier: MIT
#pragma once

#include "boards/board.h"
#include "guest/kernel_module.h"

#include <deque>

namespace panelkit
{

struct KernelChoice {
    std::string name = "6.12"; ///< or 6.12-debug, 6.1, 6.1-debug, or a source tree
    Strings config;            ///< each a fragment's path, or CONFIG_X=y
    Strings drivers;           ///< folders of the user's modules
};

/// A guest kernel with the modules that can go with it. Constructing one builds whatever the cache lacks.
class Kernel
{
public:
    explicit Kernel(const KernelChoice& choice);

    const std::string& name() const { return name_; }
    std::string image() const { return folder_ + "/arch/arm64/boot/Image"; }
    std::string source_folder() const { return folder_ + "/source"; }
    /// Holds dt-bindings/.
    std::string include_folder() const { return source_folder() + "/scripts/dtc/include-prefixes"; }
    bool has_option(std::string_view option) const;

    /// Builds the tree's own driver for the board's panel, unless some module drives it already.
    void provide_driver(const Board& board);

    Strings user_module_names() const;

    using Modules = std::vector<const KernelModule*>;
    /// The virtual board, after what it depends on.
    Modules board_modules() const;
    /// After those, in loading order: the modules called `names`, the user's, and those for each device.
    /// For a device, the user's come before panelkit's, and panelkit's before the kernel's.
    Modules modules_for(const Board& board, const Strings& names) const;

private:
    void add_folder(const std::string& folder);
    Strings drivers_for(const Strings& compatible) const;
    void append(Modules& modules, const std::string& name) const;

    std::string name_, folder_;
    std::deque<KernelModule> modules_;
    size_t user_modules_ = 0;
};

} // namespace panelkit
