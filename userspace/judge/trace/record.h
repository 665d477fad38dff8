// SPDX-License-Identifier: MIT
#pragma once

#include "util/file.h"

#include <chrono>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace panelkit
{

/// Guest time since boot, suspend included.
using GuestTime = std::chrono::nanoseconds;

inline constexpr std::string_view trace_magic = "panelkit-trace";
inline constexpr int trace_version = 1;
inline constexpr uint64_t max_trace_size = uint64_t{4096} * MiB;
inline constexpr size_t max_payload_size = 64 * MiB;

/// One line of a trace. docs/trace-format.md lists the kinds and their fields.
struct Record {
    GuestTime time{};
    std::string kind;
    std::vector<std::pair<std::string, std::string>> fields;
    std::string payload;

    /// A bit for each field that has been read, which is how the rest gets reported.
    mutable uint64_t consumed = 0;

    static constexpr int64_t max_number = int64_t{1} << 60;

    bool has(std::string_view key) const;
    // Each of these throws if the field is missing or out of range.
    const std::string& text(std::string_view key) const;
    int64_t number(std::string_view key, int64_t min = 0, int64_t max = max_number) const;
    bool flag(std::string_view key) const { return number(key, 0, 1) != 0; }
    /// Exactly `count` numbers from 0 to 2^24, separated by commas.
    std::vector<int> numbers(std::string_view key, size_t count) const;

    /// Characters that a field cannot hold become '_'.
    Record& set(const std::string& key, std::string_view value);
    Record& set(const std::string& key, int64_t value) { return set(key, std::to_string(value)); }
};

/// What a recording has to say of its own work: `level` is "skip", "warn" or "inconclusive".
inline Record remark(const char* what, const char* level, std::string text)
{
    return Record{.kind = "remark", .payload = std::move(text)}.set("what", what).set("level", level);
}

} // namespace panelkit
