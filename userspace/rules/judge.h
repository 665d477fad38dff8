// SPDX-License-Identifier: MIT
#pragma once

#include "rules/backlight_rules.h"
#include "rules/picture_rules.h"
#include "rules/power_rules.h"
#include "rules/sequence_rules.h"
#include "rules/timing_rules.h"

namespace panelkit
{

struct JudgeOptions {
    SyncMode sync_mode = SyncMode::De;
    std::function<void(const Sighting&)> on_sighting;
    std::function<void(const Edge&)> on_edge;
};

struct Judgement {
    Checks checks;
    Evidence evidence;
    /// False if the trace lost records or stopped early. The checks then say little.
    bool complete = false;
};

/// The verdict on a trace: a function of its records and the spec, in memory that does not grow with the
/// trace. With an empty spec, only the rules that hold for every panel are judged.
class Judge
{
public:
    Judge(const Spec& spec, const JudgeOptions& options = {});

    void apply(const Record& record);
    Judgement finish();

private:
    bool apply_scenario(const Record& record);
    void note_driver(const std::string& module);
    void end_step();
    void note_unchecked();

    const Spec& spec_;
    Findings findings_;
    Evidence evidence_;
    Module module_;
    SequenceRules sequence_;
    PowerRules power_;
    BacklightRules backlight_;
    TimingRules timing_;
    PictureRules pictures_;

    Strings own_modules_;
    int64_t records_ = 0;
    std::optional<int64_t> announced_records_;
    bool lit_ = false, looked_ = false, in_scenario_ = false;
};

} // namespace panelkit
