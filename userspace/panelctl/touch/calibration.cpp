// SPDX-License-Identifier: MIT
#include "touch/calibration.h"

#include "util/error.h"
#include "util/quantity.h"

#include <cmath>

namespace panelkit
{

Matrix Matrix::parse(std::string_view text)
{
    const Strings words = split_words(text);
    Matrix matrix;
    if (words.size() != matrix.values.size())
        throw Error("a calibration matrix is six numbers, as in \"1 0 0 0 1 0\"");
    for (size_t i = 0; i < words.size(); i++)
        matrix.values[i] = parse_number(words[i]);
    return matrix;
}

std::optional<Matrix> Matrix::fit(const std::vector<Position>& touched, const std::vector<Position>& targets)
{
    const auto mean = [](const std::vector<Position>& points) {
        Position sum;
        for (const Position& point : points)
            sum = {sum.x + point.x / points.size(), sum.y + point.y / points.size()};
        return sum;
    };
    const Position from = mean(touched), to = mean(targets);
    double xx = 0, xy = 0, yy = 0;
    Position along_x, along_y; // the covariances of the targets with each touched axis
    for (size_t i = 0; i < touched.size(); i++) {
        const double x = touched[i].x - from.x, y = touched[i].y - from.y;
        const double u = targets[i].x - to.x, v = targets[i].y - to.y;
        xx += x * x;
        xy += x * y;
        yy += y * y;
        along_x = {along_x.x + x * u, along_x.y + x * v};
        along_y = {along_y.x + y * u, along_y.y + y * v};
    }
    const double determinant = xx * yy - xy * xy;
    if (determinant <= 0.01 * (xx + yy) * (xx + yy) || xx + yy < 1e-6)
        return std::nullopt;

    const double a = (along_x.x * yy - along_y.x * xy) / determinant,
                 b = (along_y.x * xx - along_x.x * xy) / determinant;
    const double d = (along_x.y * yy - along_y.y * xy) / determinant,
                 e = (along_y.y * xx - along_x.y * xy) / determinant;
    return Matrix{{a, b, to.x - a * from.x - b * from.y, d, e, to.y - d * from.x - e * from.y}};
}

Position Matrix::operator()(Position position) const
{
    const auto& [a, b, c, d, e, f] = values;
    return {a * position.x + b * position.y + c, d * position.x + e * position.y + f};
}

Matrix Matrix::after(const Matrix& first) const
{
    const Position origin = (*this)(first({0, 0})), x = (*this)(first({1, 0})), y = (*this)(first({0, 1}));
    return {{x.x - origin.x, y.x - origin.x, origin.x, x.y - origin.y, y.y - origin.y, origin.y}};
}

Matrix Matrix::orientation() const
{
    return AxisProperties::from(*this).matrix();
}

std::string to_string(const Matrix& matrix)
{
    Strings numbers;
    for (const double value : matrix.values)
        numbers.push_back(format_number(std::round(value * 1e4) / 1e4));
    return join(numbers, " ");
}

AxisProperties AxisProperties::from(const Matrix& orientation)
{
    const auto& [a, b, c, d, e, f] = orientation.values;
    const bool swapped = std::abs(b * d) > std::abs(a * e);
    return {(swapped ? d : a) < 0, (swapped ? b : e) < 0, swapped};
}

Matrix AxisProperties::matrix() const
{
    const double x = inverted_x, y = inverted_y;
    const Matrix inversion{{1 - 2 * x, 0, x, 0, 1 - 2 * y, y}};
    return swapped ? Matrix{{0, 1, 0, 1, 0, 0}}.after(inversion) : inversion;
}

Strings AxisProperties::changes_from(const AxisProperties& present) const
{
    const std::pair<const char*, bool AxisProperties::*> properties[] = {
        {"touchscreen-inverted-x", &AxisProperties::inverted_x},
        {"touchscreen-inverted-y", &AxisProperties::inverted_y},
        {"touchscreen-swapped-x-y", &AxisProperties::swapped}};
    Strings lines;
    for (const auto& [name, member] : properties)
        if (this->*member != present.*member)
            lines.push_back(fmt::format("{}{};", this->*member ? "" : "/delete-property/ ", name));
    return lines;
}

} // namespace panelkit
