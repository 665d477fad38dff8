// SPDX-License-Identifier: MIT
#include "rules/bus_rules.h"

#include <algorithm>

namespace panelkit
{

void BusRules::check_spi_buffer(const event::Spi& spi)
{
    // Many controllers send what fits into their FIFO without DMA.
    constexpr size_t fifo_size = 32;
    using enum event::Spi::Buffer;
    if (spi.buffer == Unknown)
        return findings_.note(skipped("bus.dma", "the trace does not say where the buffers were"));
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
    findings_.note(std::move(check));
}

void BusRules::check_spi_wiring(const event::Spi& spi)
{
    const auto strapped = module_.straps().interface();
    const InterfaceKind kind = module_.spi().kind();
    const std::optional<bool> dc = module_.inputs().level("dc");
    std::string problem;
    if (strapped && strapped != "spi3" && strapped != "spi4")
        problem = fmt::format("the host talks SPI, but the straps select {}", *strapped);
    else if (!spec_.find_interface(kind))
        problem = "the host talks SPI, which the module does not have";
    else if (kind == InterfaceKind::Spi4 && spi.bits == 9)
        problem = "the host sends 9-bit words, but the module is on 4-line SPI";
    else if (kind == InterfaceKind::Spi4 && !dc)
        problem = "the module is on 4-line SPI, and nothing drives its dc pin";
    else if (kind == InterfaceKind::Spi3 && dc == true && !module_.inputs().is_fixed("dc"))
        problem = "the host drives the dc pin, but the straps select 3-line SPI";
    findings_.note(require("bus.interface", problem.empty(),
                           fmt::format("the host and the module are both on {}", to_string(kind)),
                           problem + "; make the straps and the device tree agree"));
}

void BusRules::check_spi_clock(const event::Spi& spi, const Interface& interface)
{
    const bool reads = *spi.words_read > 0;
    if (const auto& limit = reads ? interface.read_clock : interface.write_clock)
        findings_.note(
            unless_too_close(judge(reads ? CheckId("bus.read-clock") : CheckId("bus.write-clock"),
                                   reads ? "the SPI read clock" : "the SPI write clock", spi.clock, *limit,
                                   reads ? "set speed_hz on the read" : "lower spi-max-frequency"),
                             spi.clock.hz(), spi.uncertainty, *limit)
                .about({.property = reads ? "" : "spi-max-frequency"}));

    const LinkSpec& link = spec_.link;
    const int64_t mode = *spi.mode;
    if (!link.spi_modes.empty())
        findings_.note(judge_rule("bus.spi-mode",
                                  std::count(link.spi_modes.begin(), link.spi_modes.end(), mode) > 0,
                                  fmt::format("the SPI mode is {}", mode), link.spi_modes_citation,
                                  fmt::format("use mode {} (spi-cpol, spi-cpha)", link.spi_modes[0])));
}

void BusRules::spi(const event::Spi& spi)
{
    if (!spi.selected)
        return;
    has_read_ |= *spi.words_read > 0;
    check_spi_buffer(spi);
    if (spec_.controller)
        check_spi_wiring(spi);
    if (const Interface* interface = spec_.find_interface(module_.spi().kind()))
        check_spi_clock(spi, *interface);
    check_arrival("an SPI transfer");
}

void BusRules::spi_taken()
{
    if (module_.spi().was_flooded())
        note_flood(module_.spi().kind() == InterfaceKind::Spi4);
}

} // namespace panelkit
