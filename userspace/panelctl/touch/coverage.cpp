// SPDX-License-Identifier: MIT
#include "touch/coverage.h"

#include "util/format.h"
#include "util/text.h"

namespace panelkit
{
namespace
{

constexpr double cell_mm = 10;
// A jump is further than this distance plus what this speed covers in the time.
constexpr double jump_mm = 5, fastest_finger_mm_per_s = 1500;
// A contact that stood still sent no reports, so the time since the last one says little.
constexpr Seconds longest_report_interval{0.05};

int cells_across(double mm)
{
    return static_cast<int>(std::clamp(std::round(mm / cell_mm), 4.0, 32.0));
}

} // namespace

Coverage::Coverage(const Glass& glass)
    : glass_(glass), columns_(cells_across(glass.width_mm)), rows_(cells_across(glass.height_mm)),
      cells_(static_cast<size_t>(columns_) * rows_, Cell::Silent)
{
    for (int row = 0; glass.round && row < rows_; row++)
        for (int column = 0; column < columns_; column++)
            if (std::hypot((column + 0.5) / columns_ - 0.5, (row + 0.5) / rows_ - 0.5) > 0.47)
                cells_[row * columns_ + column] = Cell::Outside;
}

Rect Coverage::rect(int index) const
{
    return Scene(glass_.width, glass_.height).cell(index % columns_, columns_, index / columns_, rows_);
}

void Coverage::mark(Position position)
{
    const Glass grid{columns_, rows_};
    Cell& cell = cells_[grid.row(position) * columns_ + grid.column(position)];
    if (cell == Cell::Silent)
        cell = Cell::Touched;
}

int Coverage::touched() const
{
    return static_cast<int>(std::count(cells_.begin(), cells_.end(), Cell::Touched));
}

bool Coverage::complete() const
{
    return std::find(cells_.begin(), cells_.end(), Cell::Silent) == cells_.end();
}

void Coverage::draw(Scene& scene) const
{
    for (int i = 0; i < columns_ * rows_; i++)
        if (const Rect cell = rect(i); cells_[i] != Cell::Outside)
            scene.fill({cell.x + 1, cell.y + 1, cell.width - 2, cell.height - 2},
                       cells_[i] == Cell::Touched ? Rgb{0, 140, 0} : Rgb::grey(70));
}

Check Coverage::check() const
{
    const int touched = this->touched();
    const auto silent = std::count(cells_.begin(), cells_.end(), Cell::Silent);
    if (touched == 0)
        return inconclusive("touch.dead-areas", "the screen was not swept");

    Strings areas;
    std::vector<Cell> left = cells_;
    for (int first = 0; first < columns_ * rows_; first++) {
        if (left[first] != Cell::Silent)
            continue;
        int x0 = glass_.width, y0 = glass_.height, x1 = 0, y1 = 0;
        for (std::vector<int> todo{first}; !todo.empty();) {
            const int index = todo.back();
            todo.pop_back();
            if (index < 0 || index >= columns_ * rows_ || left[index] != Cell::Silent)
                continue;
            left[index] = Cell::Touched;
            const Rect cell = rect(index);
            x0 = std::min(x0, cell.x), y0 = std::min(y0, cell.y);
            x1 = std::max(x1, cell.right() - 1), y1 = std::max(y1, cell.bottom() - 1);
            todo.insert(todo.end(), {index - columns_, index + columns_, index % columns_ ? index - 1 : -1,
                                     (index + 1) % columns_ ? index + 1 : -1});
        }
        areas.push_back(fmt::format("x {} to {}, y {} to {}", x0, x1, y0, y1));
    }
    Check check =
        silent ? failed("touch.dead-areas", fmt::format("{} of {} cells are dead, or were not swept: {}",
                                                        silent, silent + touched, join(areas, "; ")))
               : passed("touch.dead-areas", fmt::format("all {} cells reported a touch", touched));
    check.value = silent;
    check.max = 0;
    check.unit = "cells";
    return check;
}

void JumpDetector::add(const TouchFrame& frame)
{
    const Seconds interval = std::min(frame.time - previous_.time, longest_report_interval);
    for (const Contact& now : frame.contacts) {
        for (const Contact& before : previous_.contacts) {
            const double mm = glass_.distance_mm(before.at, now.at);
            if (before.id != now.id || mm == 0)
                continue;
            moves_++;
            if (mm <= jump_mm + fastest_finger_mm_per_s * interval.count())
                continue;
            jumps_++;
            if (mm > longest_mm_) {
                longest_mm_ = mm;
                longest_ = fmt::format("{:.1f} mm in {:.0f} ms, from ({}, {}) to ({}, {})", mm,
                                       (frame.time - previous_.time).count() * 1e3, glass_.column(before.at),
                                       glass_.row(before.at), glass_.column(now.at), glass_.row(now.at));
            }
        }
    }
    previous_ = frame;
}

Check JumpDetector::check() const
{
    if (moves_ == 0)
        return skipped("touch.jumps", "no contact moved");
    Check check =
        jumps_ ? failed("touch.jumps",
                        fmt::format("{} of {} moves were jumps; the longest was {}. Look for noise from the "
                                    "supply or the backlight",
                                    jumps_, moves_, longest_))
               : passed("touch.jumps", fmt::format("none in {} moves", moves_));
    check.value = jumps_;
    check.max = 0;
    return check;
}

} // namespace panelkit
