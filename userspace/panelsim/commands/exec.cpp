// SPDX-License-Identifier: MIT
#include "commands/commands.h"
#include "commands/setup.h"
#include "util/error.h"

namespace panelkit
{
namespace
{

struct Options {
    Strings boards, command;
    BootOptions boot;
    std::string out = "panelsim-out";
    bool console = false, real_time = false;
};

int run_exec(const Options& options)
{
    if (options.command.empty() || options.boards.size() + options.boot.dts.size() != 1)
        throw Error("name one board and a command: panelsim exec BOARD -- COMMAND [ARGUMENT...]");
    const std::string source = options.boot.sources(options.boards).front();

    Kernel kernel(options.boot.kernel);
    const Target target = options.boot.load_target(source, kernel);
    GuestOptions guest = options.boot.guest_options(target);
    guest.plan.command = options.command;
    guest.console = options.console;
    guest.real_time = options.real_time;

    std::optional<int> status;
    const auto relay = [&](const TraceEvent& event) {
        if (const auto* exit = event.as<event::Exit>())
            status = *exit->status;
        else if (const auto* out = event.as<event::Stdout>())
            print(out->bytes);
        else if (const auto* err = event.as<event::Stderr>())
            std::fwrite(err->bytes.data(), 1, err->bytes.size(), stderr);
    };
    const BoardResult result =
        run_target(kernel, target, guest, options.out + "/" + target.board.name, SyncMode::De, relay);

    const Check* log = find_check(result.judgement.checks, "kernel.log");
    const bool reported = log && log->status == Status::Fail;
    if (reported || !result.judgement.complete || !status) {
        fmt::print(stderr, "--- {}/guest.log ---\n{}\n---\n", result.folder, result.log_tail);
        note(reported ? log->message : "the guest died");
        return result.judgement.complete && status ? std::max(*status, exit_limit_broken)
                                                   : exit_could_not_check;
    }
    return *status;
}

} // namespace

void add_exec_command(Program& program, const Strings& guest_command)
{
    auto options = std::make_shared<Options>();
    options->command = guest_command;
    Command& command = program.add_command(
        "exec", "Run a command on a board, which has busybox, modetest and panelctl, and exit as it does");
    command.option("BOARD", "NAME", options->boards,
                   "The board, unless --dts gives it. The command follows --");
    options->boot.add_options(command);
    command.option("-o,--out", "DIR", options->out, "Where the trace and the log go")
        .flag("--console", options->console, "Give the panel fbdev and the kernel's console")
        .flag("--real-time", options->real_time, "Run the guest by the host's clock")
        .examples({"panelsim exec atm1010l1 -- modetest -M panelsim -c",
                   "panelsim exec pt1076104a --console -- panelctl check",
                   "panelsim exec --dts my-board.dts --file test.sh -- sh /test.sh"})
        .action([options] { return run_exec(*options); });
}

} // namespace panelkit
