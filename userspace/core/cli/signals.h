// SPDX-License-Identifier: MIT
#pragma once

#include "util/units.h"

#include <csignal>
#include <optional>

namespace panelkit
{

/// Holds back SIGINT, SIGTERM and SIGHUP, so that a command can put things back before it ends.
/// Under nohup, SIGHUP stays ignored.
class StopSignals
{
public:
    StopSignals();
    StopSignals(const StopSignals&) = delete;
    ~StopSignals();

    /// Sleeps for `time`, or for ever. False if a signal came, now or earlier.
    bool sleep(std::optional<Seconds> time);
    bool stopped() { return !sleep(Seconds(0)); }

private:
    sigset_t held_{}, previous_{};
    bool stopped_ = false;
};

} // namespace panelkit
