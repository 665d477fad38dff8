// SPDX-License-Identifier: MIT
#pragma once

#include "check/check.h"
#include "kms/output.h"
#include "pattern/scene.h"

#include <functional>

namespace panelkit
{

/// Counts page flips, and the vblanks between them that got no new frame.
class FlipCounter
{
public:
    void add(const Vblank& completion);

    /// flip.rate and flip.missed; the second is a skip without `real_vblank`.
    Checks checks(bool real_vblank) const;

private:
    std::optional<Vblank> first_;
    Vblank last_;
    int64_t intervals_ = 0, missed_ = 0;
};

/// Moves a bar across `background` by flipping between two framebuffers, for as long as `go_on` says.
/// Both must hold the background, with `front` on screen.
FlipCounter run_flip_test(Output& output, const Scene& background, const Framebuffer& front,
                          const Framebuffer& back, const std::function<bool()>& go_on);

} // namespace panelkit
