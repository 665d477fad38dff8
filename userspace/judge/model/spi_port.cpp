// SPDX-License-Identifier: MIT
#include "model/ports.h"
#include <utility>

namespace panelkit
{

InterfaceKind SpiPort::kind() const
{
    using enum InterfaceKind;
    if (const auto strapped = straps_.interface())
        return strapped == "spi3" ? Spi3 : Spi4;
    // Without straps, a module that has both is on the one that the board is wired for.
    return spec_.find_interface(Spi3) && (!spec_.find_interface(Spi4) || !inputs_.lines().contains("dc"))
               ? Spi3
               : Spi4;
}

/// With registers of 16 bits, a parameter is the low byte of a word. Pixels fill their words.
void SpiPort::deliver(Controller& controller, std::string data)
{
    if (spec_.link.wide_registers && !controller.writing_pixels()) {
        for (size_t i = 0; i < data.size() / 2; i++)
            data[i] = data[2 * i + 1];
        data.resize(data.size() / 2);
    }
    controller.data(data);
}

void SpiPort::transfer(const event::Spi& spi, Controller* controller, BareCommands& bare, GuestTime time)
{
    const int host_bits = spi.bits;
    const size_t host_bytes = spi.word_size();
    const InterfaceKind kind = this->kind();
    const auto strapped = straps_.interface();
    const bool guessed = !spec_.controller;
    commands_ = 0;
    if ((!controller && !guessed) || (strapped && strapped != to_string(kind)))
        return;

    const bool dc = inputs_.level("dc") == true;
    const bool three_lines = guessed ? !inputs_.level("dc") : kind == InterfaceKind::Spi3;
    // Some controllers take a start byte in place of the D/C bit: 70h before a command, and 72h before a
    // parameter.
    if (guessed && three_lines && host_bits == 8 && spi.words.size() == 2 && (spi.words[0] & ~2) == 0x70) {
        if (spi.words[0] == 0x70)
            bare.probable_command(spi.words[1]);
        return;
    }
    const int word_bits = three_lines ? 9 : spec_.link.wide_registers && !dc ? 16 : 8;

    // With all bits set, what was not kept counts as data on three lines too.
    const std::string words = std::string(spi.words) + std::string(spi.omitted, '\xff');
    const auto* bytes = reinterpret_cast<const uint8_t*>(words.data());
    std::string data;
    for (size_t i = 0; i < words.size(); i += host_bytes) {
        const unsigned host_word = host_bytes == 2 ? bytes[i] | bytes[i + 1] << 8 : bytes[i];
        bits_ = bits_ << host_bits | (host_word & ((1U << host_bits) - 1));
        for (bit_count_ += host_bits; bit_count_ >= word_bits;) {
            bit_count_ -= word_bits;
            const unsigned word = bits_ >> bit_count_;
            if (word_bits == 9 ? word & 0x100 : dc) {
                data += static_cast<char>(word);
                continue;
            }
            if (guessed) {
                bare.probable_command(static_cast<uint8_t>(word));
                continue;
            }
            if (++commands_ > max_commands_at_once)
                return;
            if (!data.empty())
                deliver(*controller, std::exchange(data, {}));
            controller->command(kind, static_cast<uint8_t>(word), time);
        }
    }
    if (controller && !data.empty())
        deliver(*controller, std::move(data));
}

} // namespace panelkit
