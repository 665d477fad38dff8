// SPDX-License-Identifier: MIT
#pragma once

#include "check/catalogue.h"
#include "spec/pins.h"

namespace panelkit
{

/// An edge of a signal ("vcc on", "reset low"), or a moment that has no level ("command 11h").
struct Event {
    std::string signal;
    bool level = true;
    bool moment = false;
    std::string text; ///< as the spec words it
};

/// [sequence.<name>]: the time from one event to another.
struct SequenceRule {
    CheckId id;
    Event from, to;
    Limit limit;
    std::string advice;
    Strings interfaces; ///< those that it binds; all if empty
};

/// [unseen.<name>]: a limit of the datasheet that the virtual board cannot show, reported as a skip.
struct UnseenLimit {
    /// A rail's rise or fall time, which an analogue capture can show.
    struct Ramp {
        std::string rail;
        bool rising = false;
        Limit limit;
    };

    CheckId id;
    std::string reason;
    Citation citation;
    std::optional<Ramp> ramp;
};

std::vector<SequenceRule> parse_sequence(const Table& table, const std::vector<Supply>& supplies,
                                         const std::vector<Pin>& pins);
std::vector<UnseenLimit> parse_unseen(const Table& table);

} // namespace panelkit
