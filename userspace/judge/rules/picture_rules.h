// SPDX-License-Identifier: MIT
#pragma once

#include "model/glass.h"
#include "rules/evidence.h"
#include "rules/findings.h"

#include <set>

namespace panelkit
{

/// Compares the glass with what a "look" record expects there.
class PictureRules
{
public:
    /// `on_snapshot` gets, for each id, the first look and the first that fails.
    PictureRules(const Spec& spec, const Module& module, Findings& findings,
                 std::function<void(const Snapshot&)> on_snapshot)
        : spec_(spec), module_(module), findings_(findings), on_snapshot_(std::move(on_snapshot))
    {
    }

    void look(const event::Look& look);
    /// Passes the glass on as a snapshot, with nothing to compare it with.
    void save(CheckId id, GlassView glass);
    /// Holds the glass to a picture of the user's.
    void expect(const std::optional<GlassView>& glass, Image expected);

private:
    /// Pictures that are wrong in the same way have the same symptom and `variety`.
    Check wrong(Check check, Symptom symptom, std::string_view variety = {});
    Check dark(CheckId id, const Darkness& darkness);
    Check mismatch(CheckId id, const Image& seen, const Image& expected, const std::string& name);
    Image expected_picture(const event::Look& look) const;
    Check look_without_pixels(CheckId id, const event::Look& look) const;
    void check_state(const event::Look& look);
    Check compare(CheckId id, GlassView glass, Image expected, const std::string& name);
    void report(const Snapshot& snapshot);

    const Spec& spec_;
    const Module& module_;
    Findings& findings_;
    std::function<void(const Snapshot&)> on_snapshot_;
    std::set<std::pair<CheckId, bool>> reported_;
    std::map<std::pair<Symptom, std::string>, CheckId> first_with_;
};

/// White where the pictures differ, black elsewhere.
Image difference(const Image& a, const Image& b);

} // namespace panelkit
