// SPDX-License-Identifier: MIT
#pragma once

#include "touch/contacts.h"
#include "util/text.h"

#include <array>

namespace panelkit
{

/// libinput's calibration matrix: x' = a x + b y + c, y' = d x + e y + f, on fractions of the screen.
struct Matrix {
    std::array<double, 6> values{1, 0, 0, 0, 1, 0};

    /// Six numbers, as LIBINPUT_CALIBRATION_MATRIX has them.
    static Matrix parse(std::string_view text);
    /// The least-squares map from `touched` to `targets`; nothing if the touches lie on a line.
    static std::optional<Matrix> fit(const std::vector<Position>& touched,
                                     const std::vector<Position>& targets);

    Position operator()(Position position) const;
    /// `first`, then this.
    Matrix after(const Matrix& first) const;
    /// The nearest map that only swaps and mirrors.
    Matrix orientation() const;

    bool operator==(const Matrix&) const = default;
};
std::string to_string(const Matrix& matrix);

/// The device tree's touchscreen-inverted-x, -inverted-y and -swapped-x-y. The kernel inverts first.
struct AxisProperties {
    bool inverted_x = false, inverted_y = false, swapped = false;

    static AxisProperties from(const Matrix& orientation);
    Matrix matrix() const;
    /// The lines of a device tree that turn `present` into these.
    Strings changes_from(const AxisProperties& present) const;
};

} // namespace panelkit
