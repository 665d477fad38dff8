// SPDX-License-Identifier: MIT
#pragma once

#include "guest/elf_file.h"
#include "guest/kernel.h"
#include "util/location.h"

#include <map>

namespace panelkit
{

/// A line of a driver's source, and the function that it is in.
struct SourceFrame {
    std::string function;
    Location location;
};
/// The innermost first.
using SourceFrames = std::vector<SourceFrame>;

/// The lines of a module's code, which addr2line is asked for when they are first needed.
class LineTable
{
public:
    /// `module` must outlive this.
    explicit LineTable(const Kernel::Loadable& module) : module_(module), elf_(module.contents, module.name)
    {
    }

    const ElfFile& elf() const { return elf_; }

    /// The line of this instruction, and those of the calls that were inlined into it. Only lines of a driver
    /// count, and not those of the kernel's headers and helpers or of panelkit's layer for older kernels.
    /// There are none if the module has no line tables, or addr2line does not work.
    const SourceFrames& frames_at(ElfFile::Address instruction);

private:
    void look_up(ElfFile::Address wanted);
    std::optional<Location> in_driver(std::string_view file_and_line) const;

    const Kernel::Loadable& module_;
    ElfFile elf_;
    std::map<ElfFile::Address, SourceFrames> known_;
};

} // namespace panelkit
