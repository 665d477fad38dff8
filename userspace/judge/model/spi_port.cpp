// SPDX-License-Identifier: MIT
#include "model/ports.h"
#include "util/error.h"

#include <algorithm>

namespace panelkit
{

Check pixels_as_commands(bool has_dc_line)
{
    return failed("bus.dc",
                  has_dc_line ? "a long run of data arrives with D/C low, and is taken for commands: D/C is "
                                "inverted or stuck; check the polarity of dc-gpios"
                              : "a long run of data is taken for commands, as its words lack the D/C bit");
}

void SpiPort::check_buffer(const event::Spi& spi)
{
    // Many controllers send what fits into their FIFO without DMA.
    constexpr size_t fifo_size = 32;
    using enum event::Spi::Buffer;
    if (spi.buffer == Unknown)
        return context_.findings.note(skipped("bus.dma", "the trace does not say where the buffers were"));
    Check check =
        require("bus.dma", spi.buffer == Heap, "every SPI buffer was fit for DMA",
                spi.buffer == Heap
                    ? ""
                    : fmt::format("an SPI transfer of {} bytes has its buffer {}, where DMA cannot "
                                  "reach it; copy it to memory from kmalloc()",
                                  spi.words.size(),
                                  spi.buffer == Stack ? "on the stack" : "in static or read-only data"));
    if (check.status == Status::Fail && spi.words.size() <= fifo_size)
        check.status = Status::Warn;
    context_.findings.note(std::move(check));
}

InterfaceKind SpiPort::check_wiring(const event::Spi& spi)
{
    const auto strapped = context_.strapped_interface();
    const bool only_spi3 = context_.spec.find_interface(InterfaceKind::Spi3) &&
                           !context_.spec.find_interface(InterfaceKind::Spi4);
    // Without straps, a module that has both is on the one that the board is wired for.
    const bool either =
        context_.spec.find_interface(InterfaceKind::Spi3) && !context_.inputs.lines().contains("dc");
    const InterfaceKind kind = strapped ? (strapped == "spi3" ? InterfaceKind::Spi3 : InterfaceKind::Spi4)
                                        : (only_spi3 || either ? InterfaceKind::Spi3 : InterfaceKind::Spi4);
    if (!context_.spec.controller)
        return kind;

    const std::optional<bool> dc = context_.inputs.level("dc");
    std::string problem;
    if (strapped && strapped != "spi3" && strapped != "spi4")
        problem = fmt::format("the host talks SPI, but the straps select {}", *strapped);
    else if (!context_.spec.find_interface(kind))
        problem = "the host talks SPI, which the module does not have";
    else if (kind == InterfaceKind::Spi4 && spi.bits == 9)
        problem = "the host sends 9-bit words, but the module is on 4-line SPI";
    else if (kind == InterfaceKind::Spi4 && !dc)
        problem = "the module is on 4-line SPI, and nothing drives its dc pin";
    else if (kind == InterfaceKind::Spi3 && dc == true && !context_.inputs.is_fixed("dc"))
        problem = "the host drives the dc pin, but the straps select 3-line SPI";
    context_.findings.note(require("bus.interface", problem.empty(),
                                   fmt::format("the host and the module are both on {}", to_string(kind)),
                                   problem + "; make the straps and the device tree agree"));
    return kind;
}

void SpiPort::check_clock(const event::Spi& spi, const Interface& interface)
{
    const bool reads = *spi.words_read > 0;
    if (const auto& limit = reads ? interface.read_clock : interface.write_clock)
        context_.findings.note(
            unless_too_close(judge(reads ? CheckId("bus.read-clock") : CheckId("bus.write-clock"),
                                   reads ? "the SPI read clock" : "the SPI write clock", spi.clock, *limit,
                                   reads ? "set speed_hz on the read" : "lower spi-max-frequency"),
                             spi.clock.hz(), spi.uncertainty, *limit));

    const LinkSpec& link = context_.spec.link;
    const int64_t mode = *spi.mode;
    if (!link.spi_modes.empty())
        context_.findings.note(
            judge_rule("bus.spi-mode", std::count(link.spi_modes.begin(), link.spi_modes.end(), mode) > 0,
                       fmt::format("the SPI mode is {}", mode), link.spi_modes_citation,
                       fmt::format("use mode {} (spi-cpol, spi-cpha)", link.spi_modes[0])));
}

/// With registers of 16 bits, a parameter is the low byte of a word. Pixels fill their words.
void SpiPort::deliver(Controller& controller, std::string data)
{
    if (context_.spec.link.wide_registers && !controller.writing_pixels()) {
        for (size_t i = 0; i < data.size() / 2; i++)
            data[i] = data[2 * i + 1];
        data.resize(data.size() / 2);
    }
    controller.data(data);
}

void SpiPort::transfer(const event::Spi& spi, GuestTime time)
{
    const int host_bits = spi.bits;
    const size_t host_bytes = spi.word_size();
    if (!spi.selected)
        return;
    check_buffer(spi);

    const InterfaceKind kind = check_wiring(spi);
    if (const Interface* interface = context_.spec.find_interface(kind))
        check_clock(spi, *interface);

    Controller* controller = context_.receiver(kind, "an SPI transfer");
    const auto strapped = context_.strapped_interface();
    const bool guessed = !context_.spec.controller;
    if ((!controller && !guessed) || (strapped && strapped != to_string(kind)))
        return;

    const bool dc = context_.inputs.level("dc") == true;
    const bool three_lines = guessed ? !context_.inputs.level("dc") : kind == InterfaceKind::Spi3;
    // Some controllers take a start byte in place of the D/C bit: 70h before a command, and 72h before a
    // parameter.
    if (guessed && three_lines && host_bits == 8 && spi.words.size() == 2 && (spi.words[0] & ~2) == 0x70) {
        if (spi.words[0] == 0x70)
            context_.bare.probable_command(spi.words[1]);
        return;
    }
    const int word_bits = three_lines ? 9 : context_.spec.link.wide_registers && !dc ? 16 : 8;
    size_t commands = 0;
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
                context_.bare.probable_command(static_cast<uint8_t>(word));
                continue;
            }
            if (++commands > max_commands_at_once)
                return context_.findings.note(pixels_as_commands(!three_lines));
            if (!data.empty())
                deliver(*controller, std::exchange(data, {}));
            controller->command(kind, static_cast<uint8_t>(word), time);
        }
    }
    if (controller && !data.empty())
        deliver(*controller, std::move(data));
}

} // namespace panelkit
