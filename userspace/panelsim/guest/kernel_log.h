// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <istream>
#include <string>
#include <string_view>
#include <vector>

namespace panelkit
{

/// A warning, an oops, a sanitizer's report or a hang.
struct KernelLogReport {
    /// As in "example_enable+0x48/0x90 [panel_example]".
    struct Frame {
        std::string function, module;
        uint64_t offset = 0;
        bool is_return = true; ///< the address after a call, and not that of an instruction that trapped

        bool operator==(const Frame&) const = default;
    };

    std::string text;          ///< its first line
    std::vector<Frame> frames; ///< those of its call trace that are in modules, the innermost first
};

bool starts_kernel_report(std::string_view line);

/// The first 20 reports in a kernel's log.
std::vector<KernelLogReport> kernel_reports(std::istream& log);

} // namespace panelkit
