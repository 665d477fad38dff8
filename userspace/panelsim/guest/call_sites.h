// SPDX-License-Identifier: MIT
#pragma once

#include "guest/kernel_log.h"
#include "guest/line_table.h"
#include "trace/record.h"

#include <deque>
#include <map>

namespace panelkit
{

/// The frame that a user would edit, and a few of its callers. That is the innermost, unless it is in a
/// function that only passes a command on to the bus, or switches a rail for its caller.
Place choose_place(const SourceFrames& frames);

/// Finds the call in a driver that caused each record of a guest. The virtual board sends a `section` record
/// for each part of a module's code as it is loaded, and a `stack` record ahead of another record.
class CallSites
{
public:
    /// The modules that the guest loads after the virtual board.
    explicit CallSites(Kernel::Modules modules);
    CallSites(const CallSites&) = delete;

    /// True for those two kinds, which are no part of the trace. Any other record gets its place.
    bool take(Record& record);

    /// Gives the record of a report the innermost line of a driver in the report's call trace.
    void locate(Record& record, const KernelLogReport& report);

private:
    struct LoadedSection {
        std::string module;
        size_t index = 0;
        uint32_t start = 0, size = 0;
    };

    void add_section(const Record& record);
    std::string field_for(std::string_view stack);

    const Kernel::Modules modules_;
    std::map<std::string, LineTable> tables_;
    /// The latest first, since a module may lie where the init code of an earlier one did.
    std::deque<LoadedSection> sections_;
    std::map<std::vector<uint32_t>, std::string> fields_; ///< by their stacks
    std::string next_field_;
};

} // namespace panelkit
