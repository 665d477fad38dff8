// SPDX-License-Identifier: MIT
#pragma once

#include "util/units.h"

#include <optional>
#include <vector>

namespace panelkit
{

/// A place as a fraction of the width and the height.
struct Position {
    double x = 0, y = 0;
};

struct Contact {
    int id = 0; ///< the same from touch to lift
    Position at;
};

/// Everything that touches the screen at one time.
struct TouchFrame {
    Seconds time{};
    std::vector<Contact> contacts;
};

/// Turns evdev events into frames.
class ContactDecoder
{
public:
    enum class Protocol { SingleTouch, Anonymous, Slots };
    struct Range {
        int min = 0, max = 0;
    };

    ContactDecoder(Protocol protocol, Range x, Range y, int slots = 1);

    /// A frame at each SYN_REPORT.
    std::optional<TouchFrame> feed(Seconds time, unsigned type, unsigned code, int value);

private:
    struct Slot {
        int id = -1, x = 0, y = 0;
    };
    void feed_axis(unsigned code, int value);
    Contact contact(const Slot& slot) const;

    Protocol protocol_;
    Range x_, y_;
    std::vector<Slot> slots_;
    size_t current_ = 0;
    int next_id_ = 0;
    std::vector<Contact> anonymous_; ///< those reported since the last frame
};

} // namespace panelkit
