// SPDX-License-Identifier: MIT
#include "spec/condition.h"

#include "util/error.h"
#include "util/quantity.h"
#include "util/text.h"

#include <algorithm>
#include <cmath>

namespace panelkit
{
namespace
{

/// Operands and operators in turn.
Strings tokenize(std::string_view text)
{
    Strings tokens{""};
    for (const char c : text) {
        const bool is_operator = c == '<' || c == '>' || c == '=';
        if (is_operator == (tokens.size() % 2 == 1))
            tokens.emplace_back();
        tokens.back() += c;
    }
    for (std::string& token : tokens)
        token = std::string(trim(token));
    return tokens;
}

double value_of(std::string_view variable, const Measures& measures)
{
    if (variable == "L/W")
        return measures.length / measures.width;
    const double values[] = {measures.diameter, measures.length, measures.width, measures.cluster,
                             measures.spacing};
    return values[std::string_view("DLWNS").find(variable)];
}

} // namespace

Condition::Condition(std::string_view text, const Strings& variables) : text_(text)
{
    const std::string plain = replace_all(replace_all(replace_all(text, "≤", "<="), "≥", ">="), " and ", "&");
    for (const std::string& part : split(plain, '&')) {
        const Strings tokens = tokenize(part);
        const size_t at = tokens.size() == 3 && contains(variables, tokens[0]) ? 0 : 2;
        if ((tokens.size() != 3 && tokens.size() != 5) || !contains(variables, tokens[at]))
            throw Error("'{}' does not compare one of {} with a value", trim(part), join(variables));

        const std::string& variable = tokens[at];
        for (size_t i = 1; i < tokens.size(); i += 2) {
            if (!contains({"<", "<=", "=", ">=", ">"}, tokens[i]))
                throw Error("'{}' is not one of < <= = >= >", tokens[i]);
            const bool variable_first = i > at;
            const std::string& operand = tokens[variable_first ? i + 1 : i - 1];
            const double bound = variable == "N" || variable == "L/W"
                                     ? parse_number(operand)
                                     : parse_quantity(operand, Dimension::Length).value * 1e3;
            comparisons_.push_back({variable, bound, tokens[i][0] == (variable_first ? '<' : '>'),
                                    tokens[i].ends_with('='), tokens[i][0] == (variable_first ? '>' : '<')});
        }
        if (tokens.size() == 5) {
            const Comparison &left = comparisons_.end()[-2], &right = comparisons_.back();
            if (!(left.if_greater && right.if_less && left.bound < right.bound) &&
                !(left.if_less && right.if_greater && left.bound > right.bound))
                throw Error("'{}' is no range from one value to another", trim(part));
        }
    }
}

bool Condition::holds(const Measures& measures) const
{
    return std::all_of(comparisons_.begin(), comparisons_.end(), [&](const Comparison& comparison) {
        const double difference = value_of(comparison.variable, measures) - comparison.bound;
        if (std::abs(difference) < 1e-9)
            return comparison.if_equal;
        return difference < 0 ? comparison.if_less : comparison.if_greater;
    });
}

} // namespace panelkit
