// SPDX-License-Identifier: MIT
#pragma once

#include "trace/record.h"

#include <functional>
#include <map>
#include <optional>

namespace panelkit
{

struct Edge {
    GuestTime time{};
    std::string signal;
    bool level = false;
    bool moment = false; ///< an event with no level, such as a command
    std::optional<uint8_t> command;
};

/// The two-level signals of a module, each low until it is first set: rails, pins, and what follows from
/// them.
class Signals
{
public:
    void listen(std::function<void(const Edge&)> listener) { listeners_.push_back(std::move(listener)); }

    bool operator[](const std::string& signal) const
    {
        const auto found = levels_.find(signal);
        return found != levels_.end() && found->second;
    }

    void set(const std::string& signal, bool level, GuestTime time)
    {
        if (std::exchange(levels_[signal], level) != level)
            announce({time, signal, level});
    }

    void mark(const std::string& moment, GuestTime time, std::optional<uint8_t> command = {})
    {
        announce({time, moment, true, true, command});
    }

private:
    void announce(const Edge& edge)
    {
        for (const auto& listener : listeners_)
            listener(edge);
    }

    std::map<std::string, bool> levels_;
    std::vector<std::function<void(const Edge&)>> listeners_;
};

} // namespace panelkit
