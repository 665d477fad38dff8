// SPDX-License-Identifier: MIT
// The guest's init: loads the virtual board, carries out the plan, and powers off.
#include "agent/command.h"
#include "scenario/scenario.h"
#include "util/file.h"
#include "util/format.h"

#include <sys/reboot.h>

using namespace panelkit;

int main()
{
    try {
        mount_filesystems();
        const Plan plan = parse_plan(read_file(Plan::path, 16 * MiB));
        for (const std::string& module : plan.board_modules)
            load_module(module);

        Scenario scenario(plan);
        if (plan.command.empty())
            scenario.run();
        else
            run_command(plan);
        ::reboot(RB_POWER_OFF);
    } catch (const std::exception& error) {
        // A restart ends QEMU and leaves the trace unfinished, which the host reports with this log.
        fmt::print(stderr, "panelsim-agent: {}\n", error.what());
        ::reboot(RB_AUTOBOOT);
    }
    return 1;
}
