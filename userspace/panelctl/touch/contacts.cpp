// SPDX-License-Identifier: MIT
#include "touch/contacts.h"

#include <linux/input.h>

#include <algorithm>
#include <utility>

namespace panelkit
{

ContactDecoder::ContactDecoder(Protocol protocol, Range x, Range y, int slots)
    : protocol_(protocol), x_(x), y_(y), slots_(std::max(slots, 1))
{
}

Contact ContactDecoder::contact(const Slot& slot) const
{
    // The middle of the step, so that an axis with a step for each pixel gives the pixel's centre.
    const auto fraction = [](double value, Range range) {
        return (value - range.min + 0.5) / (1.0 + range.max - range.min);
    };
    return {slot.id, {fraction(slot.x, x_), fraction(slot.y, y_)}};
}

void ContactDecoder::feed_axis(unsigned code, int value)
{
    const bool multi = protocol_ != Protocol::SingleTouch;
    if (code == ABS_MT_SLOT && protocol_ == Protocol::Slots)
        current_ = static_cast<size_t>(value);
    if (current_ >= slots_.size())
        return;
    Slot& slot = slots_[current_];
    if (code == (multi ? ABS_MT_POSITION_X : ABS_X))
        slot.x = value;
    else if (code == (multi ? ABS_MT_POSITION_Y : ABS_Y))
        slot.y = value;
    else if (code == ABS_MT_TRACKING_ID && protocol_ == Protocol::Slots)
        slot.id = value;
    if (code == ABS_MT_POSITION_X && protocol_ == Protocol::Anonymous)
        slot.id = static_cast<int>(anonymous_.size());
}

std::optional<TouchFrame> ContactDecoder::feed(Seconds time, unsigned type, unsigned code, int value)
{
    Slot& first = slots_.front();
    if (type == EV_ABS) {
        feed_axis(code, value);
    } else if (type == EV_KEY && code == BTN_TOUCH && protocol_ == Protocol::SingleTouch) {
        first.id = value ? next_id_++ : -1;
    } else if (type == EV_SYN && code == SYN_MT_REPORT && protocol_ == Protocol::Anonymous && first.id >= 0) {
        anonymous_.push_back(contact(first));
        first.id = -1;
    } else if (type == EV_SYN && code == SYN_REPORT) {
        TouchFrame frame{time, std::exchange(anonymous_, {})};
        for (const Slot& slot : slots_)
            if (slot.id >= 0 && protocol_ != Protocol::Anonymous)
                frame.contacts.push_back(contact(slot));
        return frame;
    }
    return std::nullopt;
}

} // namespace panelkit
