// SPDX-License-Identifier: MIT
#pragma once

#include "check/limit.h"

#include <optional>
#include <string>
#include <vector>

namespace panelkit
{

enum class Status { Pass, Warn, Fail, Skip };
std::string_view to_string(Status status);

struct Check {
    std::string id; ///< group.name
    Status status = Status::Skip;
    std::string message;
    std::optional<double> value, min, typ, max; ///< in `unit`
    std::optional<double> uncertainty;          ///< of a measured value, plus or minus, in `unit`
    std::string unit;
    std::optional<Citation> citation;
    std::string board;
    /// A skip that was tried and gave no answer. The run then cannot pass.
    bool inconclusive = false;
};
using Checks = std::vector<Check>;

/// `seen` against `limit`. A broken limit fails, or warns if it is assumed, and the message reads
/// "<what> is <seen>, above the maximum of <max> (<source>); <advice>".
/// A limit with only a typical value gives a skip.
Check judge(std::string id, std::string_view what, const Quantity& seen, const Limit& limit,
            std::string_view advice = {});

/// A rule without a number: passes if it `holds`, else fails, or warns if it is assumed.
/// The message reads "<seen> (<source>); <advice>", the advice only if the rule is broken.
Check judge_rule(std::string id, bool holds, std::string_view seen, const Citation& citation,
                 std::string_view advice = {});

Check passed(std::string id, std::string message);
Check warned(std::string id, std::string message);
Check failed(std::string id, std::string message);
Check skipped(std::string id, std::string reason);
Check inconclusive(std::string id, std::string reason);

void append(Checks& checks, const Checks& more);
/// The first check with this id, or null.
const Check* find_check(const Checks& checks, std::string_view id);

/// `Unchecked`: nothing failed, but nothing was checked either, or a check was inconclusive.
enum class Verdict { Pass, Warn, Fail, Unchecked };
std::string_view to_string(Verdict verdict);

/// With `strict`, a warning makes the verdict `Fail`.
Verdict verdict_of(const Checks& checks, bool strict);
int exit_code(Verdict verdict);

} // namespace panelkit
