// SPDX-License-Identifier: MIT
#pragma once

#include "check/waiver.h"
#include "report/board_result.h"
#include "util/unique_fd.h"

namespace panelkit
{

struct RunResult {
    std::vector<BoardResult> boards; ///< those that were judged
    std::string shard;               ///< as I/N, if this is only a share of the boards
    Strings steps_left_out;
    std::string error; ///< what ended the run early
    Waivers waivers;
    bool every_board = false; ///< no board was named, and none left to another shard
};

/// Applies the run's waivers to each board.
void waive(RunResult& run);

/// With one for the error if there was one, or else one for each unused waiver.
Checks all_checks(const RunResult& run);
/// What a pass of the run covers: "judged in simulation on the generic host, against the module's spec (x)".
std::string describe_scope(const RunResult& run);
/// The members that panelsim adds to the JSON object.
Json run_members(const RunResult& run, bool strict);
/// 2 if a guest died or a trace is incomplete, else by the worst board's verdict.
int run_exit_code(const RunResult& run, bool strict);

/// Where a run's reports go. While one run holds a folder, another waits for it.
class ReportFolder
{
public:
    /// Creates the folder, and removes an earlier run's reports so that none is taken for this run's.
    ReportFolder(std::string path, const std::function<void()>& before_waiting);

    /// index.html, results.json, junit.xml and results.tap.
    void write(const RunResult& run, bool strict) const;

private:
    std::string path_;
    UniqueFD lock_;
};

} // namespace panelkit
