// SPDX-License-Identifier: MIT
#pragma once

#include "model/glass.h"
#include "rules/findings.h"

namespace panelkit
{

/// What became of the panel in a recording, which has no scenario to say what should have.
class Progress
{
public:
    explicit Progress(const Module& module) : module_(module) {}

    void edge(const Edge& edge);
    /// After each event, until the panel has lit.
    void note_darkness();
    /// The end of a sentence; empty on the virtual board.
    std::string why_never_lit() const;
    void finish(Findings& findings, bool has_lit) const;

private:
    const Module& module_;
    /// As they first came. A power-down only repeats them, so the last is how far the power-up got.
    std::vector<Darkness> reasons_;
    bool changed_ = false, commanded_ = false, told_dark_ = false;
};

} // namespace panelkit
