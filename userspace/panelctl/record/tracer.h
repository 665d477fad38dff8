// SPDX-License-Identifier: MIT
#pragma once

#include "import/ftrace.h"
#include "util/unique_fd.h"

namespace panelkit
{

/// The functions that DSI hosts transfer with, found by their names in /proc/kallsyms.
Strings find_dsi_functions(std::string_view symbols);

/// What to add to the kernel's command line, so that it traces from the first power-up.
std::string boot_arguments(const TracedBoard& board, const Strings& dsi_functions, int buffer_kib);

/// The kernel's own buffer, which those arguments fill.
std::string read_boot_trace();

/// A tracefs instance of our own, with kprobe events in a group of our own. Both go when this does.
class Tracer
{
public:
    /// Throws, naming the option, if the kernel cannot trace what the board needs.
    Tracer(const TracedBoard& board, const Strings& dsi_functions, int buffer_kib);
    Tracer(const Tracer&) = delete;
    ~Tracer() { remove(); }

    /// Puts a record of the scenario among the events.
    void mark(std::string_view line, std::string_view payload = {}) const;
    /// Ends the tracing, and returns its text.
    std::string stop() const;
    int64_t lost_events() const;

private:
    void set_up(const TracedBoard& board, const Strings& dsi_functions, int buffer_kib);
    void enable(const std::string& event, const std::string& filter = "") const;
    bool define(const std::string& name, const std::string& definition);
    void remove();

    std::string root_, group_, instance_;
    Strings probes_;
    UniqueFD marker_;
};

} // namespace panelkit
