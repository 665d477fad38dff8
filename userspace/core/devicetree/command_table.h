// SPDX-License-Identifier: MIT
#pragma once

#include "util/file.h"
#include "util/location.h"
#include "util/text.h"

namespace panelkit
{

inline constexpr size_t max_table_size = 4 * MiB;

/// A command, or the change of a signal, and the wait after it. With neither, it is only a wait.
struct TableStep {
    std::string bytes;              ///< the code and its parameters
    std::optional<int> packet_type; ///< of DSI
    std::optional<int64_t> channel;
    std::string signal; ///< "power", "reset", "video" or "backlight"
    bool level = false;
    int64_t wait_ms = 0;
    std::optional<Location> location; ///< in a text file or a tree's source
    size_t offset = 0;                ///< of its entry among a property's bytes
};
using TableSteps = std::vector<TableStep>;

/// What a generic driver does to turn a panel on, and off again.
struct CommandTable {
    std::string origin; ///< the format's name
    TableSteps on, off;
    std::string link_format; ///< of the pixels on DSI, if the table's node says
};

// Each throws, naming the entry, if the bytes are cut short.

/// Entries of a type, a wait, a length and the bytes.
TableSteps parse_rockchip_commands(std::string_view bytes);
/// Entries of a type, a flag, a channel, a flag, a wait, two bytes of length, and the bytes.
TableSteps parse_qualcomm_commands(std::string_view bytes);

/// Found by content: panel-mipi-dbi's firmware or its source text, a vendor's properties as source text, or
/// the bytes of one of them. `name` is the file's.
CommandTable parse_command_table(std::string_view bytes, const std::string& name);

} // namespace panelkit
