// SPDX-License-Identifier: MIT
#include "model/ports.h"
#include "util/error.h"

#include <algorithm>

namespace panelkit
{

InterfaceKind SpiPort::check_wiring(const Record& record)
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
    else if (kind == InterfaceKind::Spi4 && record.number("bits") == 9)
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

void SpiPort::check_clock(const Record& record, const Interface& interface)
{
    const bool reads = record.number("read") > 0;
    if (const auto& limit = reads ? interface.read_clock : interface.write_clock)
        context_.findings.note(judge(reads ? "bus.read-clock" : "bus.write-clock",
                                     reads ? "the SPI read clock" : "the SPI write clock",
                                     Frequency::from_hz(static_cast<double>(record.number("hz", 1))), *limit,
                                     reads ? "set speed_hz on the read" : "lower spi-max-frequency"));

    const LinkSpec& link = context_.spec.link;
    const int64_t mode = record.number("mode", 0, 3);
    if (!link.spi_modes.empty())
        context_.findings.note(
            judge_rule("bus.spi-mode", std::count(link.spi_modes.begin(), link.spi_modes.end(), mode) > 0,
                       fmt::format("the SPI mode is {}", mode), link.spi_modes_citation,
                       fmt::format("use mode {} (spi-cpol, spi-cpha)", link.spi_modes[0])));
}

void SpiPort::transfer(const Record& record)
{
    const auto host_bits = static_cast<int>(record.number("bits", 1, 16));
    const size_t host_bytes = host_bits > 8 ? 2 : 1;
    if (record.payload.size() % host_bytes != 0)
        throw Error("the payload is no whole number of {}-bit words", host_bits);
    if (!record.flag("selected"))
        return;

    const InterfaceKind kind = check_wiring(record);
    if (const Interface* interface = context_.spec.find_interface(kind))
        check_clock(record, *interface);

    Controller* controller = context_.receiver(kind, "an SPI transfer");
    const auto strapped = context_.strapped_interface();
    if (!controller || (strapped && strapped != to_string(kind)))
        return;

    const int word_bits = kind == InterfaceKind::Spi3 ? 9 : 8;
    const bool dc = context_.inputs.level("dc") == true;
    const auto* bytes = reinterpret_cast<const uint8_t*>(record.payload.data());
    std::string data;
    for (size_t i = 0; i < record.payload.size(); i += host_bytes) {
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
            controller->command(kind, static_cast<uint8_t>(word), record.time);
        }
    }
    if (!data.empty())
        controller->data(data);
}

} // namespace panelkit
