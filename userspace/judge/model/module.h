// SPDX-License-Identifier: MIT
#pragma once

#include "model/ports.h"

#include <set>

namespace panelkit
{

/// What someone in front of the product sees.
struct GlassView {
    std::optional<Image> picture; ///< none if it is dark
    Depth depth;
    std::string why_dark;
    std::optional<std::string> doubt; ///< why it may be dark all the same
};

/// A display module, fed with the events of a trace. An empty spec stands for an unknown module, which
/// shows whatever video it gets while it has power.
class Module
{
public:
    Module(const Spec& spec, Findings& findings);
    Module(const Module&) = delete;

    /// `what` is of a kind that reaches the module, or that says how it is wired.
    template <typename Kind>
    void apply(const Kind& what, GuestTime time)
    {
        take(what, time);
        settle(time);
    }

    Signals& signals() { return signals_; }
    const Signals& signals() const { return signals_; }
    const Inputs& inputs() const { return inputs_; }
    const std::optional<VideoLink>& link() const { return link_; }
    /// How often the driver read from the module, which the virtual board answers without knowing it.
    size_t reads() const { return reads_; }
    /// Its name is empty for the generic host.
    const event::Host& host() const { return host_; }
    /// Whether the board was worked out from a real one, and not declared.
    bool is_inferred() const { return inferred_; }
    /// Notes what was never judged.
    void finish();
    /// Whether the host has used this interface so far.
    bool uses(InterfaceKind kind) const { return used_.contains(kind); }
    /// Null if the spec has none.
    Controller* controller() { return controller_ ? &*controller_ : nullptr; }
    const Controller* controller() const { return controller_ ? &*controller_ : nullptr; }
    /// False once commands have come that only a [controller] in the spec could explain.
    bool knows_picture() const { return knows_picture_; }

    /// Why the liquid crystal or the OLEDs show nothing, whatever the backlight does.
    std::optional<std::string> why_blank() const;
    /// Whether the picture comes from a video stream, and not from frame memory alone.
    bool needs_video() const;
    /// From 0 to 1.
    double luminance() const;
    /// `default_mounting` applies if the board does not say how the module is mounted.
    GlassView glass(int default_mounting) const;
    /// What the glass would show if nothing kept it dark.
    GlassView picture(int default_mounting) const;

private:
    void take(const event::Rail& rail, GuestTime time);
    void take(const event::Pin& pin, GuestTime time);
    void take(const event::Pwm& pwm, GuestTime time);
    void take(const event::Video& video, GuestTime time);
    void take(const event::Frame& frame, GuestTime time);
    void take(const event::Dsi& dsi, GuestTime time);
    void take(const event::Dphy& dphy, GuestTime time);
    void take(const event::Packet& packet, GuestTime time);
    void take(const event::Spi& spi, GuestTime time);
    void take(const event::SpiEnd& end, GuestTime time);
    void take(const event::Parallel& burst, GuestTime time);
    void take(const event::Wiring& wiring, GuestTime time);
    void take(const event::Intent& intent, GuestTime time);
    void take(const event::Mounting& mounting, GuestTime time);
    void take(const event::Host& host, GuestTime) { host_ = host; }
    void take(const event::Bound& bound, GuestTime) { on_command_bus_ = bound.on_command_bus; }
    void take(const event::Inferred&, GuestTime) { inferred_ = true; }
    void take(const event::Recording& recording, GuestTime time);
    void take(const event::Command& command, GuestTime time);
    void take(const event::Mode& mode, GuestTime);
    bool is_unknown(const Strap& strap) const;
    void change_input(const auto& change, bool is_strap, GuestTime time);
    void settle(GuestTime time);
    void check_link();
    void check_mapping();
    void check_signals();
    std::optional<std::string> doubt() const;
    Polarity expected_polarity() const { return controller_ ? controller_->polarity() : spec_.link.polarity; }
    bool can_receive(InterfaceKind via, const std::string& what);
    const Strap* find_strap(std::string_view name) const;
    const Strap::Setting* strap(std::string_view name) const;
    std::optional<std::string> strapped_interface() const;
    std::string strap_levels(const Strap& strap) const;
    std::string receiver_mapping() const;

    const Spec& spec_;
    Findings& findings_;
    Signals signals_;
    Inputs inputs_;
    std::optional<Controller> controller_;
    event::Host host_;
    BareCommands bare_;
    size_t reads_ = 0;
    PortContext port_context_;
    SpiPort spi_{port_context_};
    ParallelPort parallel_{port_context_};
    DsiPort dsi_{port_context_};

    std::set<InterfaceKind> used_;
    std::optional<VideoLink> link_;
    std::optional<Image> frame_;
    std::string declared_mapping_;
    std::map<std::string, std::string> intended_;
    std::optional<int> mounting_;
    bool mirrored_ = false;
    bool reset_interrupted_ = false;
    bool knows_picture_ = true;
    bool on_command_bus_ = false, inferred_ = false, has_had_video_ = false, starts_running_ = false;
    std::optional<Polarity> checked_polarity_;
};

} // namespace panelkit
