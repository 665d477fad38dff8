// SPDX-License-Identifier: MIT
#include "touch/touchscreen.h"

#include "util/error.h"
#include "util/file.h"

#include <fcntl.h>
#include <libevdev/libevdev.h>
#include <poll.h>

#include <cerrno>

namespace panelkit
{
namespace
{

bool is_multi_touch(const libevdev* device)
{
    return libevdev_has_event_code(device, EV_ABS, ABS_MT_POSITION_X) &&
           libevdev_has_event_code(device, EV_ABS, ABS_MT_POSITION_Y);
}

bool reports_touches(const libevdev* device)
{
    return is_multi_touch(device) || (libevdev_has_event_code(device, EV_ABS, ABS_X) &&
                                      libevdev_has_event_code(device, EV_ABS, ABS_Y) &&
                                      libevdev_has_event_code(device, EV_KEY, BTN_TOUCH));
}

/// Many resistive drivers do not set INPUT_PROP_DIRECT, so touchpads and pens are ruled out instead.
bool is_touchscreen(const libevdev* device)
{
    return reports_touches(device) && !libevdev_has_property(device, INPUT_PROP_POINTER) &&
           (is_multi_touch(device) || !libevdev_has_event_code(device, EV_KEY, BTN_TOOL_PEN));
}

} // namespace

Touchscreen::Touchscreen(const std::string& wanted) : device_(nullptr, libevdev_free)
{
    if (wanted.find('/') != std::string::npos || wanted.starts_with("event")) {
        open(wanted.starts_with("event") ? "/dev/input/" + wanted : wanted);
        if (!reports_touches(device_.get()))
            throw Error("{} ({}) reports no touches", path_, name());
    } else {
        Strings paths, found, problems;
        for (const std::string& node : list_directory("/dev/input")) {
            try {
                if (!node.starts_with("event"))
                    continue;
                open("/dev/input/" + node);
                if (is_touchscreen(device_.get()) &&
                    to_lower(name()).find(to_lower(wanted)) != std::string::npos) {
                    paths.push_back(path_);
                    found.push_back(fmt::format("{} ({})", path_, name()));
                }
            } catch (const Error& error) {
                problems.emplace_back(error.what());
            }
        }
        if (paths.empty())
            throw Error("no touchscreen{} in /dev/input{}", wanted.empty() ? "" : " called '" + wanted + "'",
                        problems.empty() ? "; are its driver and evdev loaded?" : ": " + problems.front());
        if (paths.size() > 1)
            throw Error("there are several touchscreens; choose one with --input: {}", join(found));
        open(paths.front());
    }
    if (libevdev_grab(device_.get(), LIBEVDEV_GRAB) != 0)
        throw Error("another program has grabbed {}, so its touches cannot be read", path_);
    start_decoder();
}

void Touchscreen::open(const std::string& path)
{
    if (path == path_ && device_)
        return;
    device_.reset();
    path_ = path;
    fd_.reset(::open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC));
    if (!fd_)
        throw_errno("cannot open", path);
    libevdev* device = nullptr;
    if (libevdev_new_from_fd(fd_.get(), &device) != 0)
        throw Error("{} is not an input device", path);
    device_.reset(device);
    libevdev_set_clock_id(device, CLOCK_MONOTONIC);
}

void Touchscreen::start_decoder()
{
    using Protocol = ContactDecoder::Protocol;
    const libevdev* device = device_.get();
    const bool multi = is_multi_touch(device);
    const int slot_count = libevdev_get_num_slots(device);
    const unsigned x = multi ? ABS_MT_POSITION_X : ABS_X, y = multi ? ABS_MT_POSITION_Y : ABS_Y;
    const auto range = [&](unsigned axis) {
        const ContactDecoder::Range found{libevdev_get_abs_minimum(device, axis),
                                          libevdev_get_abs_maximum(device, axis)};
        if (found.max <= found.min)
            throw Error("{} gives {} no range; set touchscreen-size-x and touchscreen-size-y", name(),
                        libevdev_event_code_get_name(EV_ABS, axis));
        return found;
    };
    decoder_.emplace(!multi           ? Protocol::SingleTouch
                     : slot_count > 0 ? Protocol::Slots
                                      : Protocol::Anonymous,
                     range(x), range(y), slot_count);

    // The kernel leaves out a value that is the same as the last, also across touches.
    const auto set = [&](unsigned code, int value) { decoder_->feed({}, EV_ABS, code, value); };
    for (int slot = 0; slot < slot_count; slot++) {
        set(ABS_MT_SLOT, slot);
        for (const unsigned axis : {x, y})
            set(axis, libevdev_get_slot_value(device, slot, axis));
    }
    if (slot_count > 0)
        set(ABS_MT_SLOT, libevdev_get_current_slot(device));
    for (const unsigned axis : {ABS_X, ABS_Y})
        set(axis, libevdev_get_event_value(device, EV_ABS, axis));
}

std::string Touchscreen::name() const
{
    return libevdev_get_name(device_.get());
}

std::optional<int> Touchscreen::slots() const
{
    const int count = is_multi_touch(device_.get()) ? libevdev_get_num_slots(device_.get()) : 1;
    return count > 0 ? std::optional(count) : std::nullopt;
}

std::optional<AxisProperties> Touchscreen::tree_properties() const
{
    const std::string node = real_path(path_).value_or(path_);
    const std::string folder = "/sys/class/input" + node.substr(node.rfind('/')) + "/device/device/of_node/";
    if (!is_directory(folder))
        return std::nullopt;
    return AxisProperties{path_exists(folder + "touchscreen-inverted-x"),
                          path_exists(folder + "touchscreen-inverted-y"),
                          path_exists(folder + "touchscreen-swapped-x-y")};
}

std::vector<TouchFrame> Touchscreen::read(Seconds timeout)
{
    pollfd readable{fd_.get(), POLLIN, 0};
    ::poll(&readable, 1, static_cast<int>(timeout.count() * 1e3));

    std::vector<TouchFrame> frames;
    for (unsigned flags = LIBEVDEV_READ_FLAG_NORMAL;;) {
        input_event event = {};
        const int result = libevdev_next_event(device_.get(), flags, &event);
        if (result == -EAGAIN && flags == LIBEVDEV_READ_FLAG_NORMAL)
            return frames;
        if (result < 0 && result != -EAGAIN) {
            errno = -result;
            throw_errno("cannot read", path_);
        }
        // After an overflow, libevdev makes up the events that lead to the present state.
        flags = result == LIBEVDEV_READ_STATUS_SYNC ? LIBEVDEV_READ_FLAG_SYNC : LIBEVDEV_READ_FLAG_NORMAL;
        const Seconds time =
            std::chrono::seconds(event.input_event_sec) + std::chrono::microseconds(event.input_event_usec);
        if (const auto frame =
                result < 0 ? std::nullopt : decoder_->feed(time, event.type, event.code, event.value))
            frames.push_back(*frame);
    }
}

} // namespace panelkit
