// SPDX-License-Identifier: MIT
#pragma once

#include "touch/calibration.h"
#include "util/unique_fd.h"

#include <memory>

struct libevdev;

namespace panelkit
{

/// An evdev touchscreen, grabbed so that no other program acts on the touches. The only user of libevdev.
class Touchscreen
{
public:
    /// `wanted` is a path, "event2" or a part of the device's name; if it is empty, the only touchscreen.
    explicit Touchscreen(const std::string& wanted);

    const std::string& path() const { return path_; }
    std::string name() const;
    /// How many contacts the driver can report; nothing if it does not say.
    std::optional<int> slots() const;
    /// What the device's node in the running device tree already sets; nothing if it has no node.
    std::optional<AxisProperties> tree_properties() const;

    /// The frames that are waiting, after up to `timeout` for the first.
    std::vector<TouchFrame> read(Seconds timeout);

private:
    void open(const std::string& path);
    void start_decoder();

    std::string path_;
    UniqueFD fd_;
    std::unique_ptr<libevdev, void (*)(libevdev*)> device_;
    std::optional<ContactDecoder> decoder_;
};

} // namespace panelkit
