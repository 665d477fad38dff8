// SPDX-License-Identifier: MIT
#include "guest/call_sites.h"

#include "trace/place.h"

#include <algorithm>
#include <cstring>
#include <utility>

namespace panelkit
{
namespace
{

constexpr size_t max_callers = 3;
constexpr uint32_t instruction_size = 4;

bool is_wrapper(const SourceFrame& frame)
{
    // Of what panelkit's drivers share, only dbi.c has sequences of its own.
    const std::string& file = frame.location.file;
    if (file.find("panel/common/") != std::string::npos && !file.ends_with("/dbi.c"))
        return true;

    // Drivers name such a function for what it does, as in st7701_dsi_write() or ili9881c_send_cmd_data().
    // A copy that the compiler has made of it has a suffix, such as ".isra.0".
    static const Strings last_words = {"buf", "byte", "cmd", "command", "data",     "read",
                                       "reg", "send", "set", "write",   "transfer", "xfer"};
    const Strings words = split(frame.function.substr(0, frame.function.find('.')), '_');
    return !words.empty() && contains(last_words, words.back()) && !contains(words, "init");
}

Place place_from(SourceFrames::const_iterator frame, SourceFrames::const_iterator end)
{
    Place place;
    for (; frame != end && place.callers.size() < max_callers; ++frame) {
        if (place.location)
            place.callers.push_back(frame->location);
        else
            place.location = frame->location;
    }
    return place;
}

void append(SourceFrames& frames, const SourceFrames& outer)
{
    frames.insert(frames.end(), outer.begin(), outer.end());
}

} // namespace

Place choose_place(const SourceFrames& frames)
{
    if (frames.empty())
        return {};
    return place_from(std::find_if_not(frames.begin(), frames.end() - 1, is_wrapper), frames.end());
}

CallSites::CallSites(Kernel::Modules modules) : modules_(std::move(modules))
{
    for (const Kernel::Loadable& module : modules_)
        tables_.try_emplace(module.name, module);
}

bool CallSites::take(Record& record)
{
    if (record.kind == "stack") {
        next_field_ = field_for(record.payload);
        return true;
    }
    const std::string field = std::exchange(next_field_, {});
    if (record.kind == "section") {
        add_section(record);
        return true;
    }
    if (!field.empty())
        record.fields.emplace_back(place_field, field);
    return false;
}

void CallSites::add_section(const Record& record)
{
    const std::string& module = record.text("module");
    const auto index = static_cast<size_t>(record.number("index"));
    // A module that is loaded a second time is the user's doing, and may be another build.
    if (std::any_of(sections_.begin(), sections_.end(), [&](const LoadedSection& earlier) {
            return earlier.module == module && earlier.index == index;
        }))
        tables_.erase(module);
    sections_.push_front({module, index, static_cast<uint32_t>(record.number("start")),
                          static_cast<uint32_t>(record.number("size"))});
    fields_.clear();
}

/// The stack is 64-bit return addresses up to a zero. Only their low halves count, as the rest may be signed.
std::string CallSites::field_for(std::string_view stack)
{
    std::vector<uint32_t> calls;
    for (uint64_t address = 0; stack.size() >= sizeof(address); stack.remove_prefix(sizeof(address))) {
        std::memcpy(&address, stack.data(), sizeof(address));
        if (address == 0)
            break;
        calls.push_back(static_cast<uint32_t>(address) - instruction_size);
    }

    const auto [known, is_new] = fields_.try_emplace(calls);
    if (!is_new)
        return known->second;
    SourceFrames frames;
    for (const uint32_t call : calls) {
        const auto section =
            std::find_if(sections_.begin(), sections_.end(),
                         [&](const LoadedSection& loaded) { return call - loaded.start < loaded.size; });
        const auto table = section == sections_.end() ? tables_.end() : tables_.find(section->module);
        if (table != tables_.end())
            append(frames, table->second.frames_at({section->index, call - section->start}));
    }
    if (!frames.empty())
        known->second = to_field(choose_place(frames));
    return known->second;
}

void CallSites::locate(Record& record, const KernelLogReport& report)
{
    SourceFrames frames;
    for (const KernelLogReport::Frame& frame : report.frames) {
        const auto table = tables_.find(frame.module);
        if (table == tables_.end())
            continue;
        if (const auto start = table->second.elf().find_function(frame.function)) {
            const uint64_t offset = start->offset + frame.offset - (frame.is_return ? instruction_size : 0);
            append(frames, table->second.frames_at({start->section, offset}));
        }
    }
    if (!frames.empty())
        record.fields.emplace_back(place_field, to_field(place_from(frames.begin(), frames.end())));
}

} // namespace panelkit
