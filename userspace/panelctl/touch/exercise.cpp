// SPDX-License-Identifier: MIT
#include "touch/exercise.h"
#include "util/format.h"

namespace panelkit
{
namespace
{

/// By medians, since the first and last reports of a resistive film are far off.
Position middle_of(std::vector<Position> points)
{
    Position middle;
    for (const auto axis : {&Position::x, &Position::y}) {
        const auto half = points.begin() + points.size() / 2;
        std::nth_element(points.begin(), half, points.end(),
                         [&](Position a, Position b) { return a.*axis < b.*axis; });
        middle.*axis = (*half).*axis;
    }
    return middle;
}

} // namespace

TouchExercise::TouchExercise(Setup setup)
    : setup_(std::move(setup)), targets_(place_targets(setup_.glass)), coverage_(setup_.glass),
      jumps_(setup_.glass)
{
}

int TouchExercise::wanted_contacts() const
{
    const int slots = setup_.slots.value_or(10);
    const auto& limit = setup_.limits.contacts;
    return limit && limit->min ? std::min(static_cast<int>(*limit->min), slots) : std::min(slots, 10);
}

std::string TouchExercise::prompt() const
{
    if (in(Step::Targets)) {
        const Position target = targets_[taps_.size()];
        return fmt::format("target {} of {} at {} {}: touch the cross, then lift", taps_.size() + 1,
                           targets_.size(), setup_.glass.column(target), setup_.glass.row(target));
    }
    if (in(Step::Sweep))
        return fmt::format("sweep {} by {} cells: draw over them until all are green", coverage_.columns(),
                           coverage_.rows());
    return finished() ? ""
                      : fmt::format("contacts up to {}: put down as many fingers at once, then lift them",
                                    wanted_contacts());
}

Scene TouchExercise::scene() const
{
    const Glass& glass = setup_.glass;
    const int size = std::max(std::min(glass.width, glass.height) / 12, 5) | 1;
    const Rgb white = Rgb::grey(255);
    Scene scene(glass.width, glass.height);
    if (in(Step::Targets)) {
        const Rect box = glass.square_at(targets_[taps_.size()], size);
        scene.fill({box.x, box.y + size / 2, size, 1}, white);
        scene.fill({box.x + size / 2, box.y, 1, size}, white);
        scene.ring(box, white, 2);
    } else if (in(Step::Sweep)) {
        coverage_.draw(scene);
    } else if (in(Step::Contacts)) {
        scene.text(scene.cell(1, 3, 2, 5), fmt::format("{}/{}", most_contacts_, wanted_contacts()), white);
    }
    constexpr uint32_t colours[] = {0xff4040, 0x40c0ff, 0xffe000, 0xff60ff, 0x60ff60};
    for (const Contact& contact : contacts_)
        scene.ring(glass.square_at(contact.at, 2 * size + 1),
                   Rgb::from_hex(colours[static_cast<size_t>(contact.id) % 5]), 4);
    return scene;
}

void TouchExercise::feed(TouchFrame frame)
{
    // Once the axes are known to be wrong, the later steps go on as if they were put right.
    const Matrix matrix = correction().value_or(Matrix()).after(setup_.matrix);
    for (Contact& contact : frame.contacts)
        contact.at = matrix(contact.at);
    contacts_ = frame.contacts;
    wait_for_lift_ &= !contacts_.empty();
    if (wait_for_lift_)
        return;

    if (in(Step::Targets)) {
        if (!contacts_.empty())
            press_.push_back(contacts_.front().at);
        else if (!press_.empty())
            end_target(middle_of(press_));
    } else if (in(Step::Sweep)) {
        jumps_.add(frame);
        for (const Contact& contact : contacts_)
            coverage_.mark(contact.at);
        if (coverage_.complete())
            next_step();
    } else if (in(Step::Contacts)) {
        most_contacts_ = std::max(most_contacts_, static_cast<int>(contacts_.size()));
        // Where a number is demanded, a first try that falls short can be repeated.
        if (contacts_.empty() && most_contacts_ >= (setup_.limits.contacts ? wanted_contacts() : 1))
            next_step();
    }
}

void TouchExercise::give_up()
{
    if (in(Step::Targets))
        end_target(std::nullopt);
    else if (!finished())
        next_step();
}

void TouchExercise::end_target(std::optional<Position> tap)
{
    taps_.push_back(tap);
    press_.clear();
    if (taps_.size() < targets_.size())
        return;
    targets_result_ =
        judge_targets(setup_.glass, targets_, taps_, setup_.limits.error.value_or(default_touch_error()));
    next_step();
}

void TouchExercise::next_step()
{
    step_++;
    wait_for_lift_ = !contacts_.empty();
}

Check TouchExercise::check_contacts() const
{
    if (most_contacts_ == 0)
        return inconclusive("touch.contacts", "no finger was put down");
    const std::string slots = setup_.slots ? fmt::format("the driver can report {}", *setup_.slots) : "";
    if (setup_.limits.contacts)
        return judge("touch.contacts", "the most contacts at once", most_contacts_, *setup_.limits.contacts,
                     slots);
    Check check =
        skipped("touch.contacts", fmt::format("{} at once; no spec gives a number to meet{}{}",
                                              most_contacts_, slots.empty() ? "" : ", and ", slots));
    check.value = most_contacts_;
    return check;
}

Checks TouchExercise::checks() const
{
    Checks checks;
    for (size_t i = 0; i < setup_.steps.size(); i++) {
        const Step step = setup_.steps[i];
        constexpr CheckId ids[] = {"touch.response", "touch.dead-areas", "touch.contacts"};
        if (i >= step_)
            checks.push_back(
                inconclusive(ids[static_cast<int>(step)], "the test was stopped before this step ended"));
        else if (step == Step::Targets)
            append(checks, targets_result_.checks);
        else if (step == Step::Sweep)
            append(checks, {coverage_.check(), jumps_.check()});
        else
            checks.push_back(check_contacts());
    }
    return checks;
}

} // namespace panelkit
