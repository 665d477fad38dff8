// SPDX-License-Identifier: MIT
#include "agent/command.h"

#include "agent/image.h"
#include "scenario/recorder.h"
#include "scenario/system.h"
#include "util/error.h"
#include "util/file.h"
#include "util/unique_fd.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#include <array>
#include <cstring>

namespace panelkit
{
namespace
{

constexpr int view_interval_ms = 100;
constexpr int exit_not_found = 127;

/// `descriptors` become its standard input, output and error; without them it has the console.
pid_t start(const Strings& command, const std::optional<std::array<int, 3>>& descriptors = {})
{
    std::vector<char*> arguments;
    for (const std::string& argument : command)
        arguments.push_back(const_cast<char*>(argument.c_str()));
    arguments.push_back(nullptr);

    const pid_t pid = ::fork();
    if (pid < 0)
        throw_errno("cannot start", command[0]);
    if (pid > 0)
        return pid;

    ::setsid();
    for (int fd = 0; descriptors && fd < 3; fd++)
        ::dup2((*descriptors)[fd], fd);
    ::execvp(arguments[0], arguments.data());
    fmt::print(stderr, "{}: {}{}\n", command[0], std::strerror(errno),
               errno == ENOEXEC ? "; the guest runs arm64 programs" : "");
    ::_exit(exit_not_found);
}

int wait_for(pid_t pid)
{
    int status = 0;
    if (::waitpid(pid, &status, 0) < 0)
        throw_errno("cannot wait for the command");
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

struct Stream {
    const char* kind;
    UniqueFD read_end, write_end;

    explicit Stream(const char* record_kind) : kind(record_kind)
    {
        int ends[2];
        if (::pipe2(ends, O_CLOEXEC) < 0 || ::fcntl(ends[0], F_SETFL, O_NONBLOCK) < 0)
            throw_errno("cannot make a pipe");
        read_end.reset(ends[0]);
        write_end.reset(ends[1]);
    }

    void forward() const
    {
        static std::array<char, 64 * KiB> buffer;
        if (const ssize_t count = ::read(read_end.get(), buffer.data(), buffer.size()); count > 0)
            record(kind, {buffer.data(), static_cast<size_t>(count)});
    }
};

} // namespace

void run_command(const Plan& plan)
{
    if (plan.has_image)
        enter_image(plan);
    if (plan.judged)
        record("step name=probe");
    for (const std::string& module : plan.modules)
        load_module("." + module);
    if (::chdir("/") < 0)
        throw_errno("cannot change to the root folder");

    const std::string tools = plan.tools_folder();
    const std::string usual = "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin:";
    ::setenv("PATH", (plan.has_image ? usual + tools : tools).c_str(), 1);
    wait_for(start({tools + "/busybox", "--install", "-s", tools}));
    // Deferred probes and the console's modeset run in the background.
    sleep_for(std::chrono::seconds(plan.interactive ? 0 : 2));
    if (plan.judged) {
        record_driver(plan.panel_node);
        record("step name=command");
    }

    const Stream out("stdout"), err("stderr");
    const UniqueFD null(::open("/dev/null", O_RDONLY | O_CLOEXEC));
    const pid_t pid =
        plan.interactive
            ? start(plan.command)
            : start(plan.command, std::array{null.get(), out.write_end.get(), err.write_end.get()});
    const UniqueFD child(static_cast<int>(::syscall(SYS_pidfd_open, pid, 0)));
    if (!child)
        throw_errno("cannot watch the command");

    // The command's end, not its pipes', ends the run: it may leave something in the background.
    std::array<pollfd, 3> watched{
        {{child.get(), POLLIN}, {out.read_end.get(), POLLIN}, {err.read_end.get(), POLLIN}}};
    while (watched[0].revents == 0) {
        if (::poll(watched.data(), watched.size(), plan.live_view ? view_interval_ms : -1) == 0)
            record("look name=live");
        out.forward();
        err.forward();
    }
    const int status = wait_for(pid);
    record(fmt::format("exit status={}", status));
    if (plan.judged) {
        if (status != 0)
            record("error step=command", fmt::format("the command ended with status {}", status));
        record("look name=end");
    }
    report_leaks();
    if (plan.judged)
        record("step name=power-off");
}

} // namespace panelkit
