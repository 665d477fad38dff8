// SPDX-License-Identifier: MIT
#include "commands/commands.h"
#include "commands/setup.h"
#include "util/error.h"
#include "view/window.h"

namespace panelkit
{
namespace
{

struct Options {
    Strings boards;
    BootOptions boot;
    bool view = false;
};

int run_shell(const Options& options)
{
    const Strings sources = options.boot.sources(options.boards);
    if (sources.size() != 1)
        throw Error("name one board: panelsim shell BOARD");
    std::optional<ViewWindow> window;
    if (options.view)
        window.emplace("panelsim");

    Kernel kernel = options.boot.make_kernel();
    const Target target = options.boot.load_target(sources.front(), kernel);
    GuestOptions guest = options.boot.guest_options(target);
    guest.plan.command = {"cttyhack", "sh"};
    guest.plan.interactive = guest.console = guest.real_time = true;
    guest.plan.live_view = options.view;
    guest.timeout.reset();

    Judge judge(target.spec, {.on_snapshot = [&](const Snapshot& snapshot) {
                    if (window)
                        window->show(snapshot.seen);
                }});
    note(fmt::format("booting {}; 'exit' powers it off", target.board.name));
    boot_guest(kernel, target.board, guest, "/dev/null",
               [&](const Record& record) { judge.apply(parse_event(record)); });
    if (!judge.finish().complete)
        throw Error("the guest died");
    return exit_ok;
}

} // namespace

void add_shell_command(Program& program)
{
    auto options = std::make_shared<Options>();
    Command& command =
        program.add_command("shell", "Boot a board in real time, with a shell on this terminal");
    command.option("BOARD", "NAME", options->boards, "As 'panelsim boards' lists them");
    options->boot.add_options(command);
    options->boot.add_rootfs_option(command);
    command.flag("--view", options->view, "Show the modelled glass in an X11 window")
        .examples({"panelsim shell pv035hv-spi4 --view"})
        .action([options] { return run_shell(*options); });
}

} // namespace panelkit
