// SPDX-License-Identifier: MIT
#include "commands/commands.h"
#include "commands/recording.h"
#include "commands/setup.h"
#include "trace/payload.h"
#include "trace/writer.h"
#include "util/error.h"

namespace panelkit
{
namespace
{

struct Options {
    std::string trace;
    RecordingOptions recording;
    VerdictOptions verdict;
};

std::string list_commands(const Evidence& evidence)
{
    std::vector<Strings> rows;
    for (const ReceivedCommand& command : evidence.commands)
        rows.push_back({fmt::format("{:.3f} ms", Seconds(command.time).count() * 1e3), describe(command),
                        command.pixels > 0 ? fmt::format("{} pixels", command.pixels)
                                           : to_hex(command.parameters, " ")});
    if (rows.empty())
        return "";
    return fmt::format("{}{} commands:\n{}", rows.size() == Evidence::max_commands ? "the first " : "",
                       rows.size(), format_columns(rows, "  "));
}

BoardResult replay(const Options& options)
{
    if (options.trace.empty())
        throw Error("name a trace or a capture: panelsim replay FILE");
    const JudgeOptions judging = options.verdict.judge_options();
    Recording recording;
    std::optional<BoardRecorder> recorder;
    std::optional<TraceWriter> decoded;
    recording.read(options.trace, options.recording, [&](const Record& record, const TraceEvent& event) {
        if (!recorder) {
            const std::string& name = recording.board;
            if (name.empty() || name.starts_with('.') || name.find('/') != std::string::npos)
                throw Error("'{}' cannot be the name of a board", printable(name));
            if (!recording.is_capture && !options.recording.map.empty())
                throw Error("--map is for a logic analyser's capture, and this is a trace");
            const std::string folder = options.verdict.out.empty() ? "" : options.verdict.out + "/" + name;
            recorder.emplace(
                BoardResult{name, "replay of " + Recording::file_of(options.trace), recording.kernel, folder},
                recording.spec, judging, Recording::file_of(options.trace));
            if (recording.is_capture && !folder.empty())
                decoded.emplace(folder + "/trace.txt");
        }
        if (decoded)
            decoded->write(record);
        recorder->apply(event);
    });
    if (decoded)
        decoded->close();
    BoardResult result = recorder->finish();
    result.is_replay = true;
    if (recording.is_capture && options.verdict.report.for_people() && !options.verdict.quiet)
        print(list_commands(result.judgement.evidence));
    return result;
}

} // namespace

void add_replay_command(Program& program)
{
    auto options = std::make_shared<Options>();
    Command& command =
        program.add_command("replay", "Judge a stored trace or a logic analyser's capture, with no QEMU");
    command.option("TRACE", "FILE", options->trace,
                   "A trace, a board's folder of a run, or a capture: sigrok's .sr, VCD or CSV");
    options->recording.add_options(command);
    options->verdict.add_options(command);
    options->verdict.add_expect_option(command);
    command
        .examples({"panelsim replay panelsim-out/pt1076104a/trace.txt",
                   "panelsim replay trace.txt --panel my-panel.toml --out again",
                   "panelsim replay boot.sr --panel st7735 --map reset=D1,vcc=D5 --out report"})
        .action([options] {
            return options->verdict.conclude(
                {Recording::file_of(options->trace), options->recording.panel, options->verdict.expect},
                [&](RunResult& run) { run.boards.push_back(replay(*options)); });
        });
}

} // namespace panelkit
