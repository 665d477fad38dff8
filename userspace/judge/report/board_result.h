// SPDX-License-Identifier: MIT
#pragma once

#include "report/vcd.h"
#include "rules/judge.h"
#include "util/json.h"

namespace panelkit
{

/// PNG files in the board's folder. A picture that matches has only the first.
struct PictureFiles {
    CheckId id;
    bool compared = false, matches = false;
    std::string seen, expected, difference;
};

struct BoardResult {
    std::string name, description, kernel;
    std::string folder; ///< empty if nothing was stored
    Judgement judgement;
    std::vector<PictureFiles> pictures;
    std::string host;     ///< empty for the generic one
    std::string log_tail; ///< only if the log may explain a failure
    std::string panel;    ///< the spec's name, or "none"
    SpecKind spec_kind = SpecKind::None;
    bool is_replay = false;
};

/// The board's entry in the JSON report, without its checks.
Json to_json(const BoardResult& result, bool strict);

/// Judges a trace, and stores the pictures and the VCD in `result.folder`.
class BoardRecorder
{
public:
    /// `input` is the file that is being judged, which must not be replaced.
    BoardRecorder(BoardResult result, const Spec& spec, JudgeOptions options, const std::string& input = "");
    BoardRecorder(const BoardRecorder&) = delete;

    void apply(const TraceEvent& event);
    BoardResult finish();

private:
    void store(const Snapshot& snapshot);

    BoardResult result_;
    std::optional<VcdWriter> vcd_;
    Judge judge_;
};

/// Whether a run that stores its boards under `out` would remove or replace this picture.
bool is_picture_of_run(const std::string& path, const std::string& out);

/// Without the care of write_file(), for what the next run makes again.
void write_output(const std::string& path, std::string_view contents);

} // namespace panelkit
