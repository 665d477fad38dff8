// SPDX-License-Identifier: MIT
#include "rules/progress.h"

#include <algorithm>

namespace panelkit
{

void Progress::edge(const Edge& edge)
{
    changed_ |= !module_.inputs().is_start(edge.time);
    commanded_ |= edge.signal == "command";
    if (edge.signal == "light" && edge.level)
        told_dark_ = false;
    told_dark_ |= edge.signal == "command 28h" || edge.signal == "command 10h";
}

void Progress::note_darkness()
{
    constexpr size_t max_reasons = 64;
    if (!module_.inputs().recording() || reasons_.size() == max_reasons)
        return;
    Darkness why = view_glass(module_, 0).darkness;
    // A pulse of reset is no progress.
    const Pin* pin = reasons_.empty() ? nullptr : module_.spec().find_pin(reasons_.back().signal);
    if (pin && pin->role == Pin::Role::Reset && !module_.inputs().asserted(Pin::Role::Reset))
        std::rotate(reasons_.begin(), reasons_.end() - 1, reasons_.end());
    if (std::find(reasons_.begin(), reasons_.end(), why) == reasons_.end())
        reasons_.push_back(std::move(why));
}

std::string Progress::why_never_lit() const
{
    if (reasons_.empty())
        return "";
    const bool asleep = reasons_.back().signal == "awake";
    if (asleep && !commanded_)
        return ": no command reached the controller; check CS, D/C and the clock, and the sample rate";
    return ": " + reasons_.back().text + (asleep ? ", or it got 11h (sleep out) before the trace began" : "");
}

void Progress::finish(Findings& findings, bool has_lit) const
{
    const event::Recording* recording = module_.inputs().recording();
    if (!recording)
        return;
    if (recording->running && !changed_)
        findings.conclude(
            inconclusive("trace.idle", "nothing reached the panel meanwhile; blank and wake the display"));
    if (has_lit && module_.controller() && module_.inputs().sees("commands") && !told_dark_ &&
        !module_.inputs().missing_rail() && !module_.signals()["display"])
        findings.conclude(warned("picture.lit",
                                 "the glass ends dark, though no command asked for that: the "
                                 "controller was reset or lost power, and was not set up again"));
}

} // namespace panelkit
