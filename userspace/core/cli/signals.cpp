// SPDX-License-Identifier: MIT
#include "cli/signals.h"

#include <algorithm>
#include <cerrno>

namespace panelkit
{

StopSignals::StopSignals()
{
    sigemptyset(&held_);
    sigaddset(&held_, SIGINT);
    sigaddset(&held_, SIGTERM);
    sigaddset(&held_, SIGPIPE);
    if (struct sigaction hangup = {};
        sigaction(SIGHUP, nullptr, &hangup) == 0 && hangup.sa_handler != SIG_IGN)
        sigaddset(&held_, SIGHUP);
    sigprocmask(SIG_BLOCK, &held_, &previous_);
}

StopSignals::~StopSignals()
{
    sigprocmask(SIG_SETMASK, &previous_, nullptr);
}

bool StopSignals::sleep(std::optional<Seconds> time)
{
    using namespace std::chrono;
    const auto deadline = steady_clock::now() + duration_cast<nanoseconds>(time.value_or(Seconds(0)));
    while (!stopped_) {
        const nanoseconds left = std::max<nanoseconds>(deadline - steady_clock::now(), 0ns);
        const timespec timeout{static_cast<time_t>(left / 1s), static_cast<long>((left % 1s).count())};
        if (sigtimedwait(&held_, nullptr, time ? &timeout : nullptr) > 0)
            stopped_ = true;
        else if (errno == EAGAIN)
            break;
    }
    return !stopped_;
}

} // namespace panelkit
