// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <vector>

namespace panelkit
{

/// What an inspection standard asks of a defect. Lengths are in mm.
struct Measures {
    double diameter = 0, length = 0, width = 0;
    double cluster = 1; ///< how many dots adjoin
    double spacing = 0; ///< to another defect
};

/// A row of such a standard, as it is printed: "0.01 mm < W <= 0.05 mm and L <= 3 mm". The variables are
/// D, L, W, L/W, N (the cluster) and S. An empty condition always holds.
class Condition
{
public:
    Condition() = default;
    /// `variables` are those that may be used here.
    Condition(std::string_view text, const std::vector<std::string>& variables);

    bool holds(const Measures& measures) const;
    const std::string& text() const { return text_; }

private:
    struct Comparison {
        std::string variable;
        double bound;
        bool if_less, if_equal, if_greater;
    };

    std::string text_;
    std::vector<Comparison> comparisons_;
};

} // namespace panelkit
