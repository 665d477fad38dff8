// SPDX-License-Identifier: MIT
#pragma once

#include "model/glass.h"

namespace panelkit
{

/// The picture that a user's command is judged by: the glass at the command's last look, else at its end.
/// A program takes its picture away as it exits, so if nothing is shown by then, the last that was counts.
class FinalPicture
{
public:
    explicit FinalPicture(const Module& module) : module_(module) {}

    // Call these after the module has taken the change.
    void frame(const event::Frame& frame);
    void light_changed();
    void look(const event::Look& look);

    /// None if the trace never looks.
    const std::optional<GlassView>& result() const { return result_; }

private:
    const Module& module_;
    std::optional<GlassView> last_shown_, result_;
    bool without_framebuffer_ = false;
};

} // namespace panelkit
