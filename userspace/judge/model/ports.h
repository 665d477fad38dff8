// SPDX-License-Identifier: MIT
#pragma once

#include "model/controller.h"
#include "model/inputs.h"

namespace panelkit
{

/// What the module gives each of its command ports.
struct PortContext {
    const Spec& spec;
    const Inputs& inputs;
    Findings& findings;
    /// Null if the module cannot take `what` now, which is then noted, or if the spec has no controller.
    std::function<Controller*(InterfaceKind via, const std::string& what)> receiver;
    /// What the interface straps select, if the module has any.
    std::function<std::optional<std::string>()> strapped_interface;
};

/// 3-line and 4-line SPI, decoded bit by bit as the straps dictate, whatever word size the host used.
class SpiPort
{
public:
    explicit SpiPort(const PortContext& context) : context_(context) {}
    void transfer(const event::Spi& spi, GuestTime time);
    void deselect() { bit_count_ = 0; }

private:
    InterfaceKind check_wiring(const event::Spi& spi);
    void check_clock(const event::Spi& spi, const Interface& interface);

    const PortContext& context_;
    uint32_t bits_ = 0;
    int bit_count_ = 0;
};

/// The 8080 bus at 8, 9, 16 or 18 bits.
class ParallelPort
{
public:
    explicit ParallelPort(const PortContext& context) : context_(context) {}
    void burst(const event::Parallel& burst, GuestTime time);
    /// RD has fallen with the module selected.
    void read_strobe(GuestTime time);

private:
    void check_timing(const event::Parallel& burst);
    void write_pixels(Controller& controller, const std::vector<uint32_t>& words, int width);

    const PortContext& context_;
    std::optional<uint32_t> first_half_;
    std::optional<GuestTime> last_read_;
};

class DsiPort
{
public:
    explicit DsiPort(const PortContext& context) : context_(context) {}
    void link_up(const event::Dsi& dsi);
    void dphy(const event::Dphy& dphy);
    void video_on(const VideoLink& link);
    void packet(const event::Packet& packet, GuestTime time);
    /// A command-mode frame, which the host sends as one memory write.
    void frame(const VideoLink& link, const Image& image, GuestTime time);

    /// For a module with no controller in its spec: the last word of the host was sleep in or display off.
    bool told_to_sleep() const { return sleep_in_ || display_off_; }
    void power_lost() { sleep_in_ = display_off_ = false; }

private:
    const PortContext& context_;
    double lane_rate_ = 0, link_rate_ = 0;
    bool sleep_in_ = false, display_off_ = false;
};

} // namespace panelkit
