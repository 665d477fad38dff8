// SPDX-License-Identifier: MIT
#pragma once

#include "spec/touch.h"
#include "touch/coverage.h"
#include "touch/targets.h"

namespace panelkit
{

/// Leads a person through a touchscreen's test. It is fed with frames and knows no device.
class TouchExercise
{
public:
    enum class Step { Targets, Sweep, Contacts };

    struct Setup {
        Glass glass;
        std::vector<Step> steps;
        TouchSpec limits;
        Matrix matrix;            ///< applied to every touch first, as libinput would
        std::optional<int> slots; ///< the contacts that the driver can report
    };

    explicit TouchExercise(Setup setup);

    bool finished() const { return step_ == setup_.steps.size(); }
    /// What to do now; each prompt differs from the one before.
    std::string prompt() const;
    Scene scene() const;

    void feed(TouchFrame frame);
    /// Grows with each touch that gets the test further. Ghost touches cannot keep it growing.
    int progress() const
    {
        return static_cast<int>(step_ + taps_.size()) + coverage_.touched() + most_contacts_;
    }
    /// Nothing more is coming for this prompt.
    void give_up();

    /// Steps that were not finished are inconclusive.
    Checks checks() const;
    /// What to apply after the setup's matrix, if the targets showed a need.
    const std::optional<Matrix>& correction() const { return targets_result_.correction; }
    /// Where each target's touch was reported.
    const std::vector<std::optional<Position>>& taps() const { return taps_; }
    const std::vector<Position>& targets() const { return targets_; }

private:
    bool in(Step step) const { return !finished() && setup_.steps[step_] == step; }
    void end_target(std::optional<Position> tap);
    void next_step();
    int wanted_contacts() const;
    Check check_contacts() const;

    Setup setup_;
    size_t step_ = 0;
    bool wait_for_lift_ = false; ///< a touch that began under the last prompt does not answer this one
    std::vector<Contact> contacts_;

    std::vector<Position> targets_, press_;
    std::vector<std::optional<Position>> taps_;
    TargetResult targets_result_;
    Coverage coverage_;
    JumpDetector jumps_;
    int most_contacts_ = 0;
};

} // namespace panelkit
