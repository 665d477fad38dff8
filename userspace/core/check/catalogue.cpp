// SPDX-License-Identifier: MIT
#include "check/catalogue.h"

#include <map>
#include <mutex>
#include <set>

namespace panelkit
{
namespace
{

constexpr CheckKind kinds[] = {
#define CHECK(name, what, how, ...) {.id = (name), .meaning = (what), .cure = (how), __VA_ARGS__},
#include "check/checks.def"
};

/// An id holds only a view, so the names of families' members are kept for as long as the program runs.
std::string_view keep(std::string_view text)
{
    static std::mutex mutex;
    static std::set<std::string> kept;
    const std::lock_guard lock(mutex);
    return *kept.emplace(text).first;
}

} // namespace

std::span<const CheckKind> check_kinds()
{
    return kinds;
}

std::string_view describe_signal(std::string_view signal)
{
    static const std::map<std::string_view, std::string_view> words = {
        {"rail", "the rail"},
        {"power", "every supply"},
        {"video", "the start and the end of video"},
        {"hsync", "HSYNC"},
        {"vsync", "VSYNC"},
        {"picture", "the video, or the commands to a module without it"},
        {"dsi", "the state of the DSI link"},
        {"link", "the DSI link, if there is one"},
        {"clock", "the bus's clock"},
        {"log", "the kernel's log"},
        {"frames", "the times of the frames"},
        {"pixels", "the pixels"},
        {"timing", "the timing of a whole frame"},
        {"mode", "the timing of the video, if it has video"},
        {"sampling", "how the pixels are sampled"},
        {"light", "the backlight"},
        {"backlight", "all that switches the backlight"},
        {"commands", "the commands"},
        {"parameters", "the commands' parameters"}};
    const auto found = words.find(signal);
    return found == words.end() ? signal : found->second;
}

std::optional<CheckId> find_check_id(std::string_view text)
{
    std::optional<size_t> family;
    for (size_t i = 0; i < std::size(kinds); i++) {
        const std::string_view id = kinds[i].id;
        if (id == text)
            return CheckId(id, i);
        if (id.ends_with('*') && text.starts_with(id.substr(0, id.size() - 1)) &&
            (!family || id.size() > kinds[*family].id.size()))
            family = i;
    }
    return family ? std::optional(CheckId(keep(text), *family)) : std::nullopt;
}

CheckId CheckId::with(std::string_view name) const
{
    return find_check_id(std::string(text_.substr(0, text_.find('*'))).append(name)).value();
}

} // namespace panelkit
