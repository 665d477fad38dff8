// SPDX-License-Identifier: MIT
#pragma once

#include "spec/interface.h"
#include "spec/panel.h"

#include <map>

namespace panelkit
{

/// A command and its parameters, as in "3A *". A parameter without a value may have any.
struct CommandPattern {
    uint8_t command = 0;
    std::vector<std::optional<uint8_t>> parameters;
    std::string text;

    bool matches(uint8_t code, std::string_view bytes) const;
};

/// [controller]: how a DCS controller differs from the plain command set.
struct ControllerSpec {
    Citation citation;

    /// Frame memory, and where the glass lies in it.
    int memory_width = 0, memory_height = 0;
    int column_offset = 0, row_offset = 0;
    int window_alignment = 1;
    Citation memory_citation;

    uint8_t upright_address_mode = 0; ///< 36h for an upright picture with true colours
    bool needs_inversion = false;     ///< 21h for true colours
    uint8_t reset_pixel_format = 0x66;
    bool emissive = false;    ///< 51h sets the brightness, and there is no backlight
    int brightness_bytes = 1; ///< of 51h, high byte first

    std::optional<uint8_t> page_command;                 ///< its parameter selects a page; DCS is page 0
    std::optional<CommandPattern> standby;               ///< enters a state that only a reset leaves
    Strings off_in_standby;                              ///< the rails and pins that must then be low
    std::optional<CommandPattern> spi_unlock;            ///< allows memory writes over SPI
    std::optional<std::pair<uint8_t, uint8_t>> rgb_port; ///< a command, and the bit that selects the port

    /// [[controller.init]]: what must be sent, in order, between reset and display on.
    struct Init {
        Strings interfaces;
        std::vector<CommandPattern> commands;
        Citation citation;
    };
    std::vector<Init> init;
};

/// [link.dphy.<name>]: a bound is a time plus so many unit intervals plus so many TLPX.
struct DphyLimit {
    struct Bound {
        double seconds = 0, ui = 0, lpx = 0;
    };

    std::string name;
    std::optional<Bound> min, max;
    Citation citation;

    Limit resolve(Seconds ui, Seconds lpx) const;
};

/// [link]: limits of the command interfaces beyond their clocks.
struct LinkSpec {
    std::optional<Limit> lane_rate;
    std::map<std::string, Limit> lane_rate_by_format;
    std::vector<DphyLimit> dphy;
    std::optional<Limit> write_high, write_low, data_setup, data_hold; ///< 8080
    std::vector<int64_t> spi_modes;
    Citation spi_modes_citation;
};

ControllerSpec parse_controller(const Table& table, const PanelInfo& panel, const Strings& rails_and_pins);
LinkSpec parse_link(const Table& table);

} // namespace panelkit
