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
    std::string why = module_.glass(0).why_dark;
    // A pulse of reset is no progress.
    if (!reasons_.empty() && reasons_.back().ends_with("in reset") &&
        !module_.inputs().asserted(Pin::Role::Reset))
        std::rotate(reasons_.begin(), reasons_.end() - 1, reasons_.end());
    if (!contains(reasons_, why))
        reasons_.push_back(std::move(why));
}

std::string Progress::why_never_lit() const
{
    if (reasons_.empty())
        return "";
    const bool asleep = module_.controller() && reasons_.back().ends_with("asleep");
    if (asleep && !commanded_)
        return ": no command reached the controller; check CS, D/C and the clock, and the sample rate";
    return ": " + reasons_.back() + (asleep ? ", or it got 11h (sleep out) before the trace began" : "");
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
