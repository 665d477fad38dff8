// SPDX-License-Identifier: MIT
#include "model/ports.h"
#include <utility>

namespace panelkit
{

int parallel_width(const Straps& straps, const event::Parallel& burst)
{
    const auto strapped = straps.interface();
    if (!strapped)
        return burst.lines;
    return strapped->starts_with("8080-") ? static_cast<int>(parse_integer(strapped->substr(5)).value_or(0))
                                          : 0;
}

std::optional<std::string> blocking_line(const Inputs& inputs)
{
    for (const auto& [pin, wanted] : {std::pair("cs", false), {"rd", true}})
        if (const auto level = inputs.level(pin); level != wanted && (level || inputs.lines().contains(pin)))
            return pin;
    return std::nullopt;
}

void ParallelPort::burst(const event::Parallel& burst, int width, Controller& controller, GuestTime time)
{
    const std::vector<uint32_t>& words = burst.words;
    if (*burst.dc == 0 && words.size() > max_commands_at_once)
        return;
    if (*burst.dc == 0) {
        first_half_.reset();
        for (const uint32_t word : words)
            controller.command(InterfaceKind::I8080, static_cast<uint8_t>(word), time);
    } else if (controller.writing_pixels() && width > 8) {
        write_pixels(controller, words, width);
    } else {
        controller.data(std::string(words.begin(), words.end()));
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
