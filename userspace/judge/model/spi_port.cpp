// SPDX-License-Identifier: MIT
#include "model/ports.h"
#include "util/error.h"

#include <algorithm>

namespace panelkit
{

InterfaceKind SpiPort::check_wiring(const event::Spi& spi)
{
    const auto strapped = context_.strapped_interface();
    const bool only_spi3 = context_.spec.find_interface(InterfaceKind::Spi3) &&
                           !context_.spec.find_interface(InterfaceKind::Spi4);
    const InterfaceKind kind = strapped ? (strapped == "spi3" ? InterfaceKind::Spi3 : InterfaceKind::Spi4)
                                        : (only_spi3 ? InterfaceKind::Spi3 : InterfaceKind::Spi4);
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
        context_.findings.note(judge(reads ? "bus.read-clock" : "bus.write-clock",
                                     reads ? "the SPI read clock" : "the SPI write clock", spi.clock, *limit,
                                     reads ? "set speed_hz on the read" : "lower spi-max-frequency"));

    const LinkSpec& link = context_.spec.link;
    const int64_t mode = *spi.mode;
    if (!link.spi_modes.empty())
        context_.findings.note(
            judge_rule("bus.spi-mode", std::count(link.spi_modes.begin(), link.spi_modes.end(), mode) > 0,
                       fmt::format("the SPI mode is {}", mode), link.spi_modes_citation,
                       fmt::format("use mode {} (spi-cpol, spi-cpha)", link.spi_modes[0])));
}

void SpiPort::transfer(const event::Spi& spi, GuestTime time)
{
    const int host_bits = spi.bits;
    const size_t host_bytes = spi.word_size();
    if (!spi.selected)
        return;

    const InterfaceKind kind = check_wiring(spi);
    if (const Interface* interface = context_.spec.find_interface(kind))
        check_clock(spi, *interface);

    Controller* controller = context_.receiver(kind, "an SPI transfer");
    const auto strapped = context_.strapped_interface();
    if (!controller || (strapped && strapped != to_string(kind)))
        return;

    const int word_bits = kind == InterfaceKind::Spi3 ? 9 : 8;
    const bool dc = context_.inputs.level("dc") == true;
    const auto* bytes = reinterpret_cast<const uint8_t*>(spi.words.data());
    std::string data;
    for (size_t i = 0; i < spi.words.size(); i += host_bytes) {
        const unsigned host_word = host_bytes == 2 ? bytes[i] | bytes[i + 1] << 8 : bytes[i];
        bits_ = bits_ << host_bits | (host_word & ((1U << host_bits) - 1));
        for (bit_count_ += host_bits; bit_count_ >= word_bits;) {
            bit_count_ -= word_bits;
            const unsigned word = bits_ >> bit_count_;
            if (word_bits == 9 ? word & 0x100 : dc) {
                data += static_cast<char>(word);
                continue;
            }
            if (!data.empty())
                controller->data(std::exchange(data, {}));
            controller->command(kind, static_cast<uint8_t>(word), time);
        }
    }
    if (!data.empty())
        controller->data(data);
}

} // namespace panelkit
