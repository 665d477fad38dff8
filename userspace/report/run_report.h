// SPDX-License-Identifier: MIT
#pragma once

#include "report/board_result.h"

namespace panelkit
{

using BoardResults = std::vector<BoardResult>;

Checks all_checks(const BoardResults& results);
/// The members that panelsim adds to the JSON object.
Json run_members(const BoardResults& results, bool strict);
/// 2 if a guest died or a trace is incomplete, else by the worst board's verdict.
int run_exit_code(const BoardResults& results, bool strict);

/// Creates the folder, and removes an earlier run's reports so that none is taken for this run's.
void clear_reports(const std::string& folder);
/// index.html, results.json, junit.xml and results.tap.
void write_reports(const std::string& folder, const BoardResults& results, bool strict);

} // namespace panelkit
