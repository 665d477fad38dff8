// SPDX-License-Identifier: MIT
#pragma once

#include "model/module.h"
#include "rules/evidence.h"
#include "rules/findings.h"

namespace panelkit
{

/// Judges the spec's "from one event to another" rules.
///
/// A minimum is judged at each `to`, and also demands the order: a signal named by `from` must be in that
/// state. A maximum is a deadline that starts at `from`, so it is also missed by a `to` that never comes.
class SequenceRules
{
public:
    SequenceRules(const Spec& spec, const Module& module, Findings& findings, Evidence& evidence);

    void edge(const Edge& edge);
    void finish();
    /// Gives the rules that were never measured their reason.
    void explain_skips(Checks& checks) const;

private:
    struct Seen {
        bool level = false;
        GuestTime time{};
        /// Since power-on, had every wait been at its minimum.
        std::optional<Seconds> earliest;
    };

    void arrive(const SequenceRule& rule, const Edge& edge);
    void miss_deadline(const SequenceRule& rule, GuestTime now);
    void record(const SequenceRule& rule, Check check, GuestTime from, GuestTime to);
    void follow_power_on(const Edge& edge, Seen& seen);
    std::optional<std::string> why_unseen(const SequenceRule& rule) const;
    bool always_on(const Event& event) const;
    Check judge_interval(const SequenceRule& rule, GuestTime interval, std::string_view remark = "") const;
    bool holds(const Event& event) const;
    /// If the backlight's node can do the waiting, gives the check the property for it.
    void offer_delay(Check& check, const SequenceRule& rule) const;

    const Spec& spec_;
    const Module& module_;
    const Inputs& inputs_;
    Findings& findings_;
    Evidence& evidence_;
    std::optional<uint8_t> last_command_;
    std::map<std::string, Seen> seen_;
    std::set<std::pair<std::string, bool>> came_;
    std::map<CheckId, GuestTime> deadlines_;
    std::optional<GuestTime> power_on_;
};

} // namespace panelkit
