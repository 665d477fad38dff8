// SPDX-License-Identifier: MIT
#pragma once

#include "cli/report.h"
#include "pattern/pixel_format.h"
#include "timing/mode_checks.h"
#include "util/error.h"

namespace panelkit
{

void add_list_command(Program& program);
void add_panels_command(Program& program);
void add_show_command(Program& program);
void add_pattern_command(Program& program);
void add_check_command(Program& program);
void add_record_command(Program& program);
void add_explain_command(Program& program);
void add_solve_command(Program& program);
void add_backlight_command(Program& program);
void add_inspect_command(Program& program);
void add_touch_command(Program& program);

// What several commands share.

struct DisplayOptions {
    std::string device, connector, format;
    void add_device_option(Command& command);
    void add_options(Command& command);
    void add_format_option(Command& command);
    std::optional<PixelFormat> pixel_format() const;
};

inline constexpr const char* panel_help = "A built-in panel's name or part number, or a spec file";
inline constexpr const char* sync_mode_help =
    "With hv, the datasheet's HV table binds; with de (default) it only warns";

/// "de", "hv", or empty for the default.
SyncMode parse_sync_mode(const std::string& text);
/// "5" (seconds) or "500ms"; nothing if `text` is empty. `option` is for messages.
std::optional<Seconds> parse_time_option(std::string_view option, const std::string& text);
/// Runs `parse`, putting the option's name before its error.
template <typename Parse>
auto parse_option(std::string_view option, Parse parse)
{
    try {
        return parse();
    } catch (const Error& error) {
        throw Error("{}: {}", option, error.what());
    }
}

Json to_json(const Videomode& mode);

} // namespace panelkit
