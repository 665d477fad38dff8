// SPDX-License-Identifier: MIT
#pragma once

#include "boards/board.h"
#include "guest/kernel_module.h"

#include <deque>

namespace panelkit
{

struct KernelChoice {
    std::string name = "6.12"; ///< as for --kernel
    Strings config;            ///< each a fragment's path, or CONFIG_X=y
    Strings drivers;           ///< folders of the user's modules
    bool for_rootfs = false;
};

/// A guest kernel with the modules that can go with it. Constructing one builds whatever the cache lacks.
class Kernel
{
public:
    explicit Kernel(const KernelChoice& choice);

    const std::string& name() const { return name_; }
    std::string image() const { return folder_ + "/arch/arm64/boot/Image"; }
    /// Of a stock kernel, this fetches it.
    std::string source_folder() const;
    /// Where dt-bindings/ is.
    Strings include_folders() const;
    bool has_option(std::string_view option) const;

    /// Builds the tree's own driver for the board's panel, unless some module drives it already. False if
    /// there is none.
    bool provide_driver(const Board& board);

    Strings user_module_names() const;

    struct Loadable {
        std::string name, contents;
        std::string file, source; ///< as KernelModule's path and source
    };
    using Modules = std::vector<Loadable>;
    /// In loading order: what the guest needs to start, and last the virtual board.
    Modules board_modules() const;
    /// Adds to those the modules called `names`, the user's, and those for each device. For a device, the
    /// user's come before panelkit's, and panelkit's before the kernel's.
    void add_modules_for(Modules& modules, const Board& board, const Strings& names) const;

private:
    void add_folder(const std::string& folder, const std::string& source = "");
    Strings drivers_for(const Strings& compatible) const;
    const KernelModule* find(const std::string& name) const;
    void append(Modules& modules, const std::string& name) const;

    std::string name_, folder_;
    std::deque<KernelModule> modules_;
    size_t user_modules_ = 0;
    bool for_rootfs_;
};

} // namespace panelkit
