// SPDX-License-Identifier: MIT
#include "model/dcs.h"
#include "model/ports.h"
#include "util/error.h"

#include <algorithm>

namespace panelkit
{
namespace
{

constexpr Unit mbit_per_s{"Mbit/s", 1e6, Dimension::BitRate};
constexpr std::string_view lane_rate_advice = "correct dsi->hs_rate, the mode's clock or the host's PLL";

struct PacketType {
    enum Meaning { Unknown, Generic, Dcs, Harmless, Shutdown, TurnOn };

    int code;
    int length; ///< of a short packet; -1 for a long one
    Meaning meaning;
};

constexpr PacketType packet_types[] = {
    {0x03, 0, PacketType::Harmless},  {0x13, 1, PacketType::Generic},   {0x23, 2, PacketType::Generic},
    {0x29, -1, PacketType::Generic},  {0x04, 0, PacketType::Harmless},  {0x14, 1, PacketType::Generic},
    {0x24, 2, PacketType::Generic},   {0x05, 1, PacketType::Dcs},       {0x15, 2, PacketType::Dcs},
    {0x39, -1, PacketType::Dcs},      {0x06, 1, PacketType::Dcs},       {0x37, 2, PacketType::Harmless},
    {0x09, -1, PacketType::Harmless}, {0x22, -1, PacketType::Shutdown}, {0x32, -1, PacketType::TurnOn},
};

PacketType find_type(int code)
{
    for (const PacketType& type : packet_types)
        if (type.code == code)
            return type;
    return {code, -1, PacketType::Unknown};
}

std::string wire_bytes(const Image& image, std::string_view format)
{
    std::string bytes;
    bytes.reserve(image.pixels.size() * 3);
    const bool two_bytes = format == "rgb565";
    for (const Rgb& p : image.pixels) {
        if (two_bytes)
            bytes +=
                {static_cast<char>((p.r & 0xf8) | p.g >> 5), static_cast<char>((p.g << 3 & 0xe0) | p.b >> 3)};
        else
            bytes += {static_cast<char>(p.r), static_cast<char>(p.g), static_cast<char>(p.b)};
    }
    return bytes;
}

} // namespace

bool DsiPort::listens_on(std::optional<int64_t> channel, const std::string& what)
{
    const LinkSpec& link = context_.spec.link;
    if (!channel) {
        context_.findings.note(skipped("bus.channel", "the trace does not have the virtual channel"));
        return true;
    }
    const bool known = !link.channels.empty();
    const bool heard =
        known ? std::count(link.channels.begin(), link.channels.end(), *channel) > 0 : *channel == 0;
    context_.findings.note(judge_rule(
        "bus.channel", heard,
        heard ? fmt::format("everything went to virtual channel {}", *channel)
              : fmt::format("{} goes to virtual channel {}, and the module listens on {}", what, *channel,
                            known ? link.channels.front() : 0),
        known ? link.channels_citation : Citation{Basis::Assumed, "most modules have only channel 0"},
        "correct reg in the panel's node"));
    return heard || !known;
}

bool DsiPort::takes_type(bool generic, const std::string& what)
{
    const LinkSpec& link = context_.spec.link;
    if (link.packet_types.empty())
        return true;
    const bool taken = contains(link.packet_types, generic ? "generic" : "dcs");
    context_.findings.note(
        judge_rule("bus.packet-type", taken,
                   taken ? "every command came in a type of packet that the module takes"
                         : fmt::format("{} came in a {} packet, which the module does not take", what,
                                       generic ? "generic" : "DCS"),
                   link.packet_types_citation,
                   generic ? "use the mipi_dsi_dcs_ helpers" : "use mipi_dsi_generic_write()"));
    return taken;
}

/// The one wait that the command set itself demands, for a module that no spec describes.
void DsiPort::check_standard_wait(std::string_view bytes, GuestTime time)
{
    const Limit limit{
        .min = 0.005,
        .unit = units::ms,
        .citation = {Basis::Reference, "Linux, panel-dsi-cm.c; DCS controllers' datasheets, at second hand"}};
    if (const auto since = std::exchange(sleep_out_, std::nullopt))
        context_.findings.note(judge("sequence.sleep-out-to-command",
                                     "the time from 11h (sleep out) to the next command", time - *since,
                                     limit, "wait after it; most controllers want 120 ms before 29h"));
    // With a parameter, it may be a vendor's register.
    if (bytes.size() == 1 && bytes[0] == dcs::SleepOut)
        sleep_out_ = time;
}

void DsiPort::link_up(const event::Dsi& dsi)
{
    parting_ = false;
    gets_video_ = listens_on(dsi.channel, "the link");
    lane_rate_ = dsi.lane_rate;
    link_rate_ = dsi.lanes * dsi.lane_rate;

    const Interface* interface = context_.spec.find_interface(InterfaceKind::Dsi);
    if (interface && interface->lanes)
        context_.findings.note(
            judge("bus.lanes", "the number of lanes", dsi.lanes, *interface->lanes, "correct dsi->lanes"));
    if (const auto& limit = context_.spec.link.lane_rate)
        context_.findings.note(
            judge("bus.lane-rate", "the lane rate", {lane_rate_, mbit_per_s}, *limit, lane_rate_advice));
}

void DsiPort::dphy(const event::Dphy& dphy)
{
    const auto time = [&](const std::string& key) {
        const auto found = dphy.timings.find(key);
        if (found == dphy.timings.end())
            throw Error("a '{}' record needs the field '{}'", dphy.kind, key);
        return found->second;
    };
    for (const DphyLimit& limit : context_.spec.link.dphy)
        context_.findings.note(judge(CheckId("bus.*").with(limit.name), "D-PHY " + limit.name,
                                     time(limit.name), limit.resolve(time("ui"), time("lpx")),
                                     "correct the host's D-PHY timing"));
}

void DsiPort::video_on(const VideoLink& link)
{
    const Interface* interface = context_.spec.find_interface(InterfaceKind::Dsi);
    if (!interface)
        return;

    const auto name = [](bool video) { return video ? "video" : "command"; };
    context_.findings.note(
        require("bus.mode", link.command_mode != interface->video,
                fmt::format("the link is in {} mode", name(interface->video)),
                fmt::format("the link is in {} mode, but the module takes {} mode; {}",
                            name(!link.command_mode), name(interface->video),
                            context_.host.always_video
                                ? blame(context_.host, "sends video whatever the panel asks for")
                                : "correct MIPI_DSI_MODE_VIDEO in dsi->mode_flags")));

    const auto& by_format = context_.spec.link.lane_rate_by_format;
    if (const auto limit = by_format.find(link.format); limit != by_format.end())
        context_.findings.note(judge(CheckId("bus.lane-rate-*").with(link.format),
                                     "the lane rate in " + link.format, {lane_rate_, mbit_per_s},
                                     limit->second, lane_rate_advice));

    // A command-mode host must get the active pixels across between two TE pulses.
    const Depth depth = depth_of(link.format);
    const auto& refresh = context_.spec.timing.refresh;
    const double frames = refresh && refresh->typ ? *refresh->typ : link.mode.refresh().hz();
    const double pixels =
        link.command_mode ? frames * link.mode.hdisplay * link.mode.vdisplay : link.mode.clock.hz();
    const Limit needed{.min = pixels * (depth.r + depth.g + depth.b),
                       .unit = mbit_per_s,
                       .citation = refresh ? refresh->citation : context_.spec.panel.citation};
    context_.findings.note(judge("bus.bandwidth", "the link's bit rate", {link_rate_, mbit_per_s}, needed,
                                 "a frame does not fit into a refresh; raise the lane rate"));
}

void DsiPort::packet(const event::Packet& packet, GuestTime time)
{
    const PacketType type = find_type(packet.type);
    std::string bytes(packet.bytes);
    const bool generic = type.meaning == PacketType::Generic;
    const bool is_command = (generic || type.meaning == PacketType::Dcs) && !bytes.empty();
    const std::string what = is_command ? "command " + dcs::describe(bytes[0])
                                        : fmt::format("a packet of type {:02X}h", type.code);

    // The kernel keeps the level, and backlight.kept sees whether it is sent again.
    if (is_command && bytes[0] == dcs::Brightness && (packet.lost || !context_.inputs.logic_powered()))
        return;
    // Only a spec can say whether a module minds losing what comes as it goes off, or while it is off.
    parting_ = packet.lost &&
               (parting_ || (is_command && (bytes[0] == dcs::DisplayOff || bytes[0] == dcs::SleepIn)));
    const bool parting = parting_ || context_.bare.told_to_sleep() || !context_.inputs.logic_powered();
    if (packet.lost)
        context_.findings.note((parting && !context_.spec.knows_power() ? warned : failed)(
            "bus.lost", what +
                            (context_.inputs.sees("dsi") ? " was sent while the DSI host was down"
                                                         : " was refused by the DSI host") +
                            ", and was lost; send commands from enable "
                            "and disable, or set prepare_prev_first"));
    else
        context_.findings.note(
            context_.host.link_before_prepare
                ? skipped("bus.lost", "this host is up from before prepare until after unprepare")
                : passed("bus.lost", "the host was up for every packet"));
    if (packet.lost || !listens_on(packet.channel, what))
        return;

    const bool whole = type.length < 0 || bytes.size() == size_t(type.length);
    context_.findings.note(
        require("bus.packet", whole, "every packet's type fitted its length",
                fmt::format("{} has {} bytes, but packet type {:02X}h holds {}; use a long "
                            "packet (39h) for more than one parameter",
                            what, bytes.size(), type.code, type.length)));
    if (!whole)
        bytes.resize(type.length);

    Controller* controller = context_.receiver(InterfaceKind::Dsi, what);
    if (type.meaning == PacketType::Shutdown || type.meaning == PacketType::TurnOn)
        context_.bare.switch_peripheral(type.meaning == PacketType::TurnOn);
    if (type.meaning == PacketType::Unknown || (controller && type.meaning == PacketType::Shutdown))
        context_.findings.note(warned("bus.commands", what + " was sent, whose effect is not modelled"));
    if (!is_command || bytes.empty() || !takes_type(generic, what) || packet.reads)
        return;

    const auto code = static_cast<uint8_t>(bytes[0]);
    if (!context_.spec.controller && context_.spec.sequence.empty())
        check_standard_wait(bytes, time);
    context_.bare.command(code, std::string_view(bytes).substr(1));
    if (controller) {
        controller->command(InterfaceKind::Dsi, code, time);
        if (bytes.size() > 1)
            controller->data(std::string_view(bytes).substr(1));
        controller->end_command();
    }
}

void DsiPort::frame(const VideoLink& link, const Image& image, GuestTime time)
{
    Controller* controller = context_.receiver(InterfaceKind::Dsi, "a frame");
    if (!controller || !gets_video_)
        return;

    if (controller->pixel_format() != link.format)
        context_.findings.note(
            failed("format.pixel", fmt::format("the host sends {}, but 3Ah selects {}",
                                               printable(link.format), controller->pixel_format())));
    controller->command(InterfaceKind::Dsi, dcs::WriteStart, time);
    controller->data(wire_bytes(image, link.format));
    controller->end_command();
}

} // namespace panelkit
