// SPDX-License-Identifier: MIT
#pragma once

#include "check/check.h"
#include "util/json.h"
#include "util/text.h"

#include <cstdio>
#include <string>

namespace panelkit
{

struct TextStyle {
    bool strict = false;
    bool colour = false;
    bool hide_passes = false;
    std::string footer; ///< whole lines between the checks and the summary
    std::string scope;  ///< what a pass covers, which ends a green summary
};

/// True for a terminal, unless NO_COLOR is set or TERM is "dumb".
bool wants_colour(std::FILE* stream);

/// "FILE:LINE: " for a finding that has a location, else nothing.
std::string location_prefix(const Check& check);
/// The lines that follow a finding: its cure, and each related line as "FILE:LINE: note: ...".
Strings write_notes(const Check& check);

/// A line a check, under a heading for each board, then the summary.
std::string write_text(const Checks& checks, const TextStyle& style);
/// A line for each board, with its failures, warnings and inconclusive checks under it, then the summary.
std::string write_brief(const Checks& checks, const TextStyle& style);
/// "fail: 1 failed, 2 warned, 9 passed, 1 skipped", without a newline.
std::string write_summary(const Checks& checks, const TextStyle& style);

Json to_json(const Check& check);
/// {"schema": 1, "verdict": ..., <the members of `extra`>, "checks": [...]}
std::string write_json(const Checks& checks, bool strict, const Json& extra = {});

// In JUnit and TAP, a run whose verdict is `Unchecked` holds a test that did not succeed, so that a CI
// system that reads only the file does not show it green.

/// A test suite for each board; checks without a board go into `default_suite`.
std::string write_junit(const Checks& checks, bool strict, std::string_view default_suite);
std::string write_tap(const Checks& checks, bool strict);

} // namespace panelkit
