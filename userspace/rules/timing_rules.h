// SPDX-License-Identifier: MIT
#pragma once

#include "model/module.h"
#include "rules/evidence.h"
#include "timing/refresh_checks.h"

namespace panelkit
{

/// The timing on the wire, the refresh that userspace measures, and the cost of updates.
class TimingRules
{
public:
    TimingRules(const Spec& spec, SyncMode sync_mode, Findings& findings, Evidence& evidence)
        : spec_(spec), context_{sync_mode}, findings_(findings), evidence_(evidence)
    {
    }

    /// Sees every record. Returns true for the kinds that are its own.
    bool apply(const Record& record);
    void pixels_received(size_t count) { update_.pixels += count; }
    void finish();

private:
    void video_on(const VideoLink& link);
    void count_traffic(const Record& record);
    void end_update(const Record& record);
    void judge_vblanks();

    const Spec& spec_;
    ModeContext context_;
    Findings& findings_;
    Evidence& evidence_;

    std::optional<Videomode> reported_mode_;
    RefreshEstimator vblanks_;
    bool no_vblank_ = false;
    GuestTime update_start_{};
    Update update_;
};

} // namespace panelkit
