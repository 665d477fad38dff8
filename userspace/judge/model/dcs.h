// SPDX-License-Identifier: MIT
#pragma once

#include "util/format.h"

#include <cstdint>
#include <optional>
#include <string>

/// The part of the MIPI Display Command Set that the model follows.
namespace panelkit::dcs
{

enum Code : uint8_t {
    Nop = 0x00,
    SoftReset = 0x01,
    SleepIn = 0x10,
    SleepOut = 0x11,
    NormalMode = 0x13,
    InversionOff = 0x20,
    InversionOn = 0x21,
    DisplayOff = 0x28,
    DisplayOn = 0x29,
    Columns = 0x2a,
    Rows = 0x2b,
    WriteStart = 0x2c,
    TearOff = 0x34,
    TearOn = 0x35,
    AddressMode = 0x36,
    IdleOff = 0x38,
    IdleOn = 0x39,
    Format = 0x3a,
    WriteContinue = 0x3c,
    Brightness = 0x51,
};

struct Command {
    Code code;
    std::string_view name;
    int parameters; ///< -1 for pixel data
};

inline constexpr Command commands[] = {
    {Nop, "nop", 0},
    {SoftReset, "soft reset", 0},
    {SleepIn, "sleep in", 0},
    {SleepOut, "sleep out", 0},
    {NormalMode, "normal mode", 0},
    {InversionOff, "inversion off", 0},
    {InversionOn, "inversion on", 0},
    {DisplayOff, "display off", 0},
    {DisplayOn, "display on", 0},
    {Columns, "column address", 4},
    {Rows, "row address", 4},
    {WriteStart, "memory write", -1},
    {TearOff, "tear off", 0},
    {TearOn, "tear on", 1},
    {AddressMode, "address mode", 1},
    {IdleOff, "idle off", 0},
    {IdleOn, "idle on", 0},
    {Format, "pixel format", 1},
    {WriteContinue, "memory write continue", -1},
    {Brightness, "brightness", 1},
};

inline const Command* find(uint8_t code)
{
    for (const Command& command : commands)
        if (command.code == code)
            return &command;
    return nullptr;
}

/// "11h (sleep out)", or "FEh".
inline std::string describe(uint8_t code)
{
    const Command* command = find(code);
    return command ? fmt::format("{:02X}h ({})", code, command->name) : fmt::format("{:02X}h", code);
}

/// What three bits of the pixel format (3Ah) select.
inline std::string_view format_name(unsigned bits)
{
    return bits == 5 ? "rgb565" : bits == 6 ? "rgb666" : bits == 7 ? "rgb888" : "reserved";
}

} // namespace panelkit::dcs
