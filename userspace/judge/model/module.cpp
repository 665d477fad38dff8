// SPDX-License-Identifier: MIT
#include "model/module.h"

#include "model/lvds.h"
#include "model/polarity.h"
#include "util/error.h"

#include <algorithm>

namespace panelkit
{

Module::Module(const Spec& spec, Findings& findings)
    : spec_(spec), findings_(findings),
      inputs_(spec, signals_), port_context_{spec,
                                             inputs_,
                                             findings,
                                             host_,
                                             bare_,
                                             [this](InterfaceKind via, const std::string& what) {
                                                 return can_receive(via, what) ? controller() : nullptr;
                                             },
                                             [this] { return strapped_interface(); }}
{
    if (spec.controller)
        controller_.emplace(spec, signals_, findings);
    signals_.listen([this](const Edge& edge) {
        if (edge.signal == "rd" && !edge.level && !signals_["cs"] && !inputs_.asserted(Pin::Role::Reset))
            parallel_.read_strobe(edge.time);
        if ((edge.signal == "reset" || edge.signal == "enable") && !edge.level)
            bare_.reset();
    });
}

void Module::change_input(const auto& change, bool is_strap, GuestTime time)
{
    const bool was_missing = inputs_.missing_rail().has_value();
    inputs_.apply(change, time);
    if (link_ && (was_missing || is_strap))
        check_link();
}

void Module::take(const event::Rail& rail, GuestTime time)
{
    change_input(rail, false, time);
}

void Module::take(const event::Pin& pin, GuestTime time)
{
    const auto has_pin = [&](const Strap& strap) { return contains(strap.pins, pin.name); };
    change_input(pin, std::any_of(spec_.straps.begin(), spec_.straps.end(), has_pin), time);
}

void Module::take(const event::Pwm& pwm, GuestTime time)
{
    change_input(pwm, false, time);
}

void Module::take(const event::Dsi& dsi, GuestTime time)
{
    if (dsi.on)
        dsi_.link_up(dsi);
    signals_.set("dsi", dsi.on, time);
}

void Module::take(const event::Dphy& dphy, GuestTime)
{
    dsi_.dphy(dphy);
}

void Module::take(const event::Packet& packet, GuestTime time)
{
    reads_ += packet.reads;
    dsi_.packet(packet, time);
}

void Module::take(const event::Spi& spi, GuestTime time)
{
    spi_.transfer(spi, time);
    reads_ += spi.selected && *spi.words_read > 0;
    knows_picture_ &= controller_ || spec_.video_interface() || link_ || has_had_video_;
}

void Module::take(const event::SpiEnd&, GuestTime)
{
    spi_.deselect();
}

void Module::take(const event::Parallel& burst, GuestTime time)
{
    parallel_.burst(burst, time);
    knows_picture_ &= controller_.has_value();
}

void Module::take(const event::Recording& recording, GuestTime time)
{
    inputs_.set_recording(recording, time);
    inferred_ = true;
    starts_running_ = recording.running;
    if (controller_ && inputs_.sees("pixels"))
        controller_->follow_windows();
}

void Module::take(const event::Command& command, GuestTime time)
{
    const auto code = static_cast<uint8_t>(command.bytes[0]);
    Controller* receiver =
        can_receive(command.via, "command " + dcs::describe(code)) ? controller() : nullptr;
    bare_.command(code, command.bytes.substr(1));
    if (!receiver)
        return;
    receiver->command(command.via, code, time);
    if (command.bytes.size() > 1)
        receiver->data(command.bytes.substr(1));
    receiver->end_command();
}

void Module::take(const event::Wiring& wiring, GuestTime)
{
    declared_mapping_ = wiring.receiver;
    mirrored_ = wiring.mirrored;
    if (declared_mapping_ != "strapped" && !is_lvds_mapping(declared_mapping_))
        throw Error("the receiver '{}' is not an LVDS data mapping", printable(declared_mapping_));
}

void Module::take(const event::Intent& intent, GuestTime)
{
    if (find_strap(intent.strap))
        intended_[intent.strap] = *intent.means;
    else
        findings_.conclude(
            warned("format.intent", fmt::format("the spec has no strap '{}'", printable(intent.strap))));
}

void Module::take(const event::Mode& mode, GuestTime)
{
    if (controller_)
        controller_->adopt_glass(mode.mode.hdisplay, mode.mode.vdisplay, link_ && !link_->command_mode);
}

void Module::take(const event::Mounting& mounting, GuestTime)
{
    mounting_ = mounting.degrees;
}

void Module::take(const event::Video& video, GuestTime time)
{
    frame_.reset();
    checked_polarity_.reset();
    link_ = video.link;
    signals_.set("video", link_.has_value(), time);
    if (!link_)
        return;

    knows_picture_ = true;
    has_had_video_ |= !link_->command_mode && (link_->kind == InterfaceKind::Dsi || !spec_.is_module());
    if (!spec_.interfaces.empty() && !spec_.find_interface(link_->kind))
        findings_.note(
            failed("bus.interface", fmt::format("the host sends video over {}, which the module does "
                                                "not have",
                                                to_string(link_->kind))));
    if (link_->kind == InterfaceKind::Dsi && inputs_.sees("timing"))
        dsi_.video_on(*link_);
    // A host that starts before prepare cannot wait for the end of a reset.
    if (host_.video_before_prepare)
        used_.insert(link_->kind);
    else if (!link_->command_mode)
        can_receive(link_->kind, "video");
    check_link();
}

void Module::take(const event::Frame& frame, GuestTime time)
{
    if (!link_)
        throw Error("a frame comes while video is off");
    frame_ = frame.image;
    if (link_->command_mode)
        dsi_.frame(*link_, *frame_, time);
    else if (controller_)
        controller_->video(*link_, *frame_);
}

/// Brings the controller and the derived signals up to date with the inputs.
void Module::settle(GuestTime time)
{
    if (!inputs_.logic_powered() || inputs_.asserted(Pin::Role::Reset))
        bare_.reset();
    if (controller_) {
        const bool in_reset = inputs_.asserted(Pin::Role::Reset).has_value();
        // Marked at both ends of the pulse, since datasheets count from either.
        const bool interrupted = in_reset && signals_["awake"];
        if (interrupted || (!in_reset && reset_interrupted_))
            signals_.mark("reset-while-awake", time);
        reset_interrupted_ = in_reset && inputs_.logic_powered() && (interrupted || reset_interrupted_);
        if (in_reset || !inputs_.logic_powered())
            controller_->reset(time);
        else if (inputs_.missing_rail() || inputs_.asserted(Pin::Role::Enable))
            controller_->brown_out(time);
        else if ((inputs_.is_start(time) && starts_running_) || !inputs_.sees("commands"))
            controller_->assume_running(time);
    }
    check_signals();
    signals_.set("backlight", inputs_.has_backlight() && !inputs_.backlight_blocker(), time);
    const bool was_lit = signals_["light"];
    signals_.set("light", !why_blank() && luminance() > 0, time);
    if (link_ && host_.video_after_unprepare && !was_lit)
        check_link();
}

/// A controller's registers are taken as they stand while its display is on.
void Module::check_signals()
{
    if (!link_ || link_->kind == InterfaceKind::Dsi || (controller_ && !signals_["display"]))
        return;
    const Polarity expected = expected_polarity();
    if (std::exchange(checked_polarity_, expected) != expected)
        findings_.note(check_polarity(spec_, *link_, expected));
}

void Module::finish()
{
    if (controller_)
        controller_->finish();
    else if (bare_.count() > 0)
        findings_.conclude(
            skipped("bus.commands", fmt::format("of {} commands, only those that wake the module or hide its "
                                                "picture were followed, as no spec has its [controller]",
                                                bare_.count())));
    for (const Strap& strap : spec_.straps)
        if (is_unknown(strap))
            findings_.conclude(skipped(
                CheckId("format.strap-*").with(strap.name),
                fmt::format("the tree does not say how {} are soldered, so they are taken to suit the driver",
                            join(strap.pins))));
    if (uses(InterfaceKind::Dsi))
        for (const DphyLimit& limit : spec_.link.dphy)
            findings_.conclude(skipped(CheckId("bus.*").with(limit.name),
                                       "the trace does not have this host's D-PHY timings"));
}

bool Module::can_receive(InterfaceKind via, const std::string& what)
{
    used_.insert(via);
    const auto is_driven_reset = [&](const Pin& pin) {
        return pin.role == Pin::Role::Reset && !inputs_.is_fixed(pin.name);
    };
    const auto reset = inputs_.asserted(Pin::Role::Reset);
    if (reset && inputs_.logic_powered())
        findings_.note(
            failed("sequence.reset",
                   fmt::format("{} arrives while the module is held in reset ({} is {}); check the "
                               "polarity of reset-gpios",
                               what, *reset, inputs_.level(*reset) ? "low" : "floating")));
    else if (inputs_.logic_powered() && spec_.has_pin(Pin::Role::Reset))
        findings_.note(
            std::any_of(spec_.pins.begin(), spec_.pins.end(), is_driven_reset)
                ? passed("sequence.reset", "nothing arrived while the module was held in reset")
                : skipped("sequence.reset", "the reset pin is soldered, so its timing is the board's"));

    // Video into a module without power is for the rule on its signals; commands are simply lost.
    const auto off = inputs_.missing_rail() ? inputs_.missing_rail() : inputs_.asserted(Pin::Role::Enable);
    if (off && what != "video" && (controller_ || !inputs_.logic_powered()))
        findings_.note((spec_.knows_power() ? failed : warned)(
            "sequence.unpowered", fmt::format("{} arrives while {} is off", what, *off)));
    return !reset && !off;
}

std::string Module::strap_levels(const Strap& strap) const
{
    std::string levels;
    for (const std::string& pin : strap.pins) {
        const std::optional<bool> level = inputs_.level(pin);
        levels += !level ? 'z' : *level ? '1' : '0';
    }
    return levels;
}

/// A real board's tree need not say how its straps are soldered.
bool Module::is_unknown(const Strap& strap) const
{
    const auto is_wired = [&](const std::string& pin) { return inputs_.lines().contains(pin); };
    return inferred_ && !std::all_of(strap.pins.begin(), strap.pins.end(), is_wired);
}

const Strap* Module::find_strap(std::string_view name) const
{
    for (const Strap& strap : spec_.straps)
        if (strap.name == name && !is_unknown(strap))
            return &strap;
    return nullptr;
}

const Strap::Setting* Module::strap(std::string_view name) const
{
    const Strap* found = find_strap(name);
    return found ? found->decode(strap_levels(*found)) : nullptr;
}

std::optional<std::string> Module::strapped_interface() const
{
    const Strap* found = find_strap("interface");
    if (!found)
        return std::nullopt;
    const Strap::Setting* setting = strap("interface");
    return setting ? setting->means
                   : fmt::format("nothing defined ({} = {})", join(found->pins), strap_levels(*found));
}

/// The straps and the format are judged for as long as the module takes video or, where the host's video
/// overlaps the driver's setting of them, for as long as it is lit.
void Module::check_link()
{
    if (inputs_.missing_rail() || (host_.video_after_unprepare && !signals_["light"]))
        return;

    for (const Strap& strap : spec_.straps) {
        if (is_unknown(strap))
            continue;
        const std::string levels = strap_levels(strap);
        const Strap::Setting* setting = strap.decode(levels);
        const std::string seen = fmt::format("{} = {} selects ", join(strap.pins), levels);
        if (!setting)
            findings_.note(judge_rule(CheckId("format.*").with(strap.name), false, seen + "nothing defined",
                                      strap.citation, "drive or tie each of these pins"));
        else if (const auto intent = intended_.find(strap.name); intent != intended_.end())
            findings_.note(judge_rule(CheckId("format.*").with(strap.name), setting->means == intent->second,
                                      fmt::format("{}{}, and the board is meant for {}", seen, setting->means,
                                                  printable(intent->second)),
                                      setting->citation, "check the setting and the pins' polarity"));
        else if (!contains({"mapping", "scan", "interface"}, strap.name))
            findings_.note(
                skipped(CheckId("format.*").with(strap.name),
                        seen + setting->means +
                            "; no picture shows it, and the wiring has no panelkit,intent for it"));
    }

    if (link_->format == "unseen")
        return;
    if (link_->kind == InterfaceKind::Lvds)
        check_mapping();
    else if (link_->format == "none")
        findings_.note(
            skipped("format.pixel",
                    "the driver states no bus format, so the SoC's default or its own property decides"));
    else if (const Interface* interface = spec_.find_interface(link_->kind);
             interface && (spec_.is_module() || link_->kind != InterfaceKind::Dpi))
        findings_.note(check_format(*interface, link_->format));
}

std::string Module::receiver_mapping() const
{
    const Interface* interface = spec_.find_interface(InterfaceKind::Lvds);
    const Strap::Setting* setting = strap("mapping");
    std::string mapping = link_->format;
    if (setting)
        mapping = setting->means;
    else if (interface && !contains(interface->formats, mapping))
        mapping = interface->formats.front();

    // A board may know better than an assumption which of the 8-bit mappings its module has.
    const bool assumed = setting && setting->citation.basis == Basis::Assumed;
    if (assumed && is_lvds_mapping(declared_mapping_) && depth_of(declared_mapping_) == depth_of(mapping))
        return declared_mapping_;
    return mapping;
}

void Module::check_mapping()
{
    const std::string& sent = link_->format;
    const Strap::Setting* setting = strap("mapping");
    if (const auto& links = spec_.link.lvds_links; links && link_->links)
        findings_.note(require(
            "format.links", links == link_->links, "the host and the module have as many LVDS links",
            fmt::format("the host sends on {} LVDS links, and the module has {}", *link_->links, *links)));
    if (!is_lvds_mapping(sent)) {
        findings_.note(failed("format.mapping", "the panel driver gives the controller no LVDS data mapping; "
                                                "set its bus format"));
    } else if (setting) {
        const std::string received = receiver_mapping();
        // Six against eight bits is a mismatch whatever is assumed about the eight.
        Citation citation = setting->citation;
        if (depth_of(sent) != depth_of(received) && citation.basis == Basis::Assumed)
            citation = find_strap("mapping")->citation;
        findings_.note(judge_rule(
            "format.mapping", sent == received,
            fmt::format("the controller sends {}, and the module is strapped for {}", sent, received),
            citation, "make data-mapping, the controller and the straps agree"));
    } else if (const Interface* interface = spec_.find_interface(InterfaceKind::Lvds)) {
        findings_.note(check_format(*interface, sent));
    }
}

std::optional<std::string> Module::why_blank() const
{
    if (const auto rail = inputs_.missing_rail())
        return *rail + " is off";
    if (const auto pin = inputs_.asserted(Pin::Role::Reset))
        return "it is held in reset";
    if (controller_ && controller_->in_standby())
        return "it is in deep standby";
    if (const auto pin = inputs_.asserted(Pin::Role::Enable))
        return *pin + " is low";
    if (controller_ && !signals_["awake"])
        return "the controller is asleep";
    if (controller_ && !signals_["display"])
        return "the display is off, for want of 29h";
    if (auto why = controller_ ? controller_->why_spoilt() : std::nullopt)
        return why;
    if (!controller_ && bare_.told_to_sleep())
        return "it was last told to sleep or to turn the display off";
    if (!controller_ && uses(InterfaceKind::Dsi) && !spec_.link.starts_by_itself && bare_.never_woken())
        return "the module is asleep, as it got 29h (display on) and no 11h (sleep out); if it needs none, "
               "set starts-by-itself in a spec's [link]";

    if (needs_video() && !link_ && inputs_.sees("video"))
        return "there is no video";
    if (link_ && link_->kind == InterfaceKind::Dsi && !dsi_.gets_video())
        return "the video goes to another virtual channel";
    return link_ ? why_unreadable(spec_, *link_, expected_polarity()) : std::nullopt;
}

bool Module::needs_video() const
{
    const Interface* dsi = spec_.find_interface(InterfaceKind::Dsi);
    return !controller_ || controller_->needs_video() ||
           (dsi && dsi->video && (spec_.is_module() || uses(InterfaceKind::Dsi))) || has_had_video_;
}

std::optional<std::string> Module::doubt() const
{
    if (auto why = inputs_.unexplained())
        return why;
    if (controller_ || !link_)
        return std::nullopt;
    if (link_->kind == InterfaceKind::Dpi && link_->format == "other")
        return "the driver asks for a bus format that is not modelled";
    const bool takes_commands = link_->kind == InterfaceKind::Dsi || on_command_bus_;
    return takes_commands && !spec_.link.starts_by_itself ? bare_.doubt(!inputs_.has_backlight())
                                                          : std::nullopt;
}

double Module::luminance() const
{
    if (controller_ && spec_.controller->emissive)
        return inputs_.sees("parameters") ? controller_->brightness() : 1;
    if (inputs_.has_backlight() && inputs_.backlight_blocker())
        return 0;
    const auto& pwm = inputs_.pwm();
    return pwm && pwm->period.count() > 0 ? Seconds(pwm->high) / pwm->period : 1;
}

GlassView Module::glass(int default_mounting) const
{
    if (const auto why = why_blank())
        return {.why_dark = *why};
    if (luminance() == 0) {
        const auto blocker = inputs_.backlight_blocker();
        return {.why_dark = blocker ? "the backlight is off: " + *blocker : "the brightness is 0"};
    }
    return picture(default_mounting);
}

GlassView Module::picture(int default_mounting) const
{
    if (!controller_ && !frame_)
        return {.why_dark = "no frame has come"};

    Image image = controller_ ? controller_->picture() : *frame_;
    Depth depth = controller_ ? controller_->depth() : depth_of(link_->format);
    if (!controller_ && link_->kind == InterfaceKind::Lvds && is_lvds_mapping(link_->format)) {
        depth = depth_of(receiver_mapping());
        lvds_transmit(image, link_->format, receiver_mapping());
    } else if (!controller_) {
        quantise(image, depth);
    }

    if (link_ && link_->swapped_links)
        swap_neighbours(image);

    const PanelInfo& panel = spec_.panel;
    if (panel.width > 0 && (image.width != panel.width || image.height != panel.height))
        image = cropped(image, {0, 0, panel.width, panel.height});
    if (const Strap::Setting* scan = strap("scan"))
        mirror(image, scan->means == "mirror-x" || scan->means == "rotate-180",
               scan->means == "mirror-y" || scan->means == "rotate-180");
    if (panel.round)
        cut_round(image);

    image = rotated(std::move(image), mounting_.value_or(default_mounting));
    mirror(image, mirrored_, false);
    return {.picture = std::move(image), .depth = depth, .doubt = doubt()};
}

} // namespace panelkit
