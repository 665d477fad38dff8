// SPDX-License-Identifier: MIT
#include "model/ports.h"
#include "util/error.h"

#include <algorithm>

namespace panelkit
{
namespace
{

std::vector<uint32_t> parse_words(std::string_view payload)
{
    if (payload.size() % 4 != 0)
        throw Error("the payload is no whole number of 32-bit words");
    const auto* bytes = reinterpret_cast<const uint8_t*>(payload.data());
    std::vector<uint32_t> words(payload.size() / 4);
    for (uint32_t& word : words) {
        word = bytes[0] | bytes[1] << 8 | bytes[2] << 16;
        bytes += 4;
    }
    return words;
}

} // namespace

void ParallelPort::check_timing(const Record& record)
{
    const auto check = [&](const char* id, const char* what, const char* field,
                           const std::optional<Limit>& limit) {
        if (limit)
            context_.findings.note(
                judge(id, what, GuestTime(record.number(field)), *limit, "lengthen the driver's bus delays"));
    };
    if (const Interface* interface = context_.spec.find_interface(InterfaceKind::I8080))
        check("bus.write-cycle", "the shortest write cycle", "cycle", interface->write_cycle);
    const LinkSpec& link = context_.spec.link;
    check("bus.write-high", "the shortest time with WR high", "high", link.write_high);
    check("bus.write-low", "the shortest time with WR low", "low", link.write_low);
    check("bus.data-setup", "the shortest data set-up time", "setup", link.data_setup);
    check("bus.data-hold", "the shortest data hold time", "hold", link.data_hold);
}

void ParallelPort::read_strobe(GuestTime time)
{
    const Interface* interface = context_.spec.find_interface(InterfaceKind::I8080);
    if (const auto last = std::exchange(last_read_, time); last && interface && interface->read_cycle)
        context_.findings.note(judge("bus.read-cycle", "the read cycle", time - *last, *interface->read_cycle,
                                     "lengthen the driver's bus delays"));
}

void ParallelPort::burst(const Record& record)
{
    const std::vector<uint32_t> words = parse_words(record.payload);
    const auto lines = static_cast<int>(record.number("lines", 1, 24));
    check_timing(record);

    const std::string strapped = context_.strapped_interface().value_or(fmt::format("8080-{}", lines));
    const int width = strapped.starts_with("8080-") ? std::stoi(strapped.substr(5)) : 0;
    const bool fits =
        width > 0 && width <= lines &&
        std::all_of(words.begin(), words.end(), [&](uint32_t word) { return word >> width == 0; });
    if (context_.spec.controller)
        context_.findings.note(
            require("bus.interface", fits && context_.spec.find_interface(InterfaceKind::I8080),
                    "the host and the module are both on " + strapped,
                    fmt::format("the host drives an 8080 bus of {} lines, but the module is on {}; make the "
                                "straps and the device tree agree",
                                lines, strapped)));

    Controller* controller = context_.receiver(InterfaceKind::I8080, "an 8080 write");
    if (!controller || width == 0)
        return;

    if (!record.flag("dc")) {
        first_half_.reset();
        for (const uint32_t word : words)
            controller->command(InterfaceKind::I8080, static_cast<uint8_t>(word), record.time);
    } else if (controller->writing_pixels() && width > 8) {
        write_pixels(*controller, words, width);
    } else {
        controller->data(std::string(words.begin(), words.end()));
    }
}

void ParallelPort::write_pixels(Controller& controller, const std::vector<uint32_t>& words, int width)
{
    if (width == 16) {
        std::string bytes;
        for (const uint32_t word : words) {
            bytes += static_cast<char>(word >> 8);
            bytes += static_cast<char>(word);
        }
        return controller.data(bytes);
    }

    if (controller.pixel_format() != "rgb666")
        context_.findings.note(
            failed("format.pixel", fmt::format("3Ah selects {}, but a {}-bit bus carries rgb666",
                                               controller.pixel_format(), width)));
    for (uint32_t word : words) {
        if (width == 9 && !first_half_) {
            first_half_ = word;
            continue;
        }
        if (width == 9)
            word = *std::exchange(first_half_, std::nullopt) << 9 | (word & 0x1ff);
        controller.pixel({widen(word >> 12 & 63, 6), widen(word >> 6 & 63, 6), widen(word & 63, 6)});
    }
}

} // namespace panelkit
