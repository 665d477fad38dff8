// SPDX-License-Identifier: MIT
// The instruments of run.py, which runs this in the guest.
//   panelctl-meter picture COMMAND...   CPU time and peak memory of a program, once it holds its picture
//   panelctl-meter fill [DEVICE]        draw() against memcpy(), into a dumb buffer or ordinary memory
#include "kms/connector.h"
#include "kms/framebuffer.h"
#include "pattern/patterns.h"
#include "util/error.h"
#include "util/file.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>

#include <csignal>
#include <cstring>
#include <thread>

namespace panelkit
{
namespace
{

constexpr int width = 1280, height = 800;

double cpu_milliseconds(clockid_t clock)
{
    timespec now{};
    if (::clock_gettime(clock, &now) != 0)
        throw_errno("cannot read the CPU time");
    return static_cast<double>(now.tv_sec) * 1e3 + static_cast<double>(now.tv_nsec) / 1e6;
}

void measure_picture(char** command)
{
    // Let the kernel finish freeing after the last program, or this one is charged for it.
    std::this_thread::sleep_for(std::chrono::seconds(1));

    // modetest holds its picture until its input ends.
    int ends[2];
    if (::pipe2(ends, O_CLOEXEC) != 0)
        throw_errno("cannot make a pipe");
    const UniqueFD input(ends[0]), keep_open(ends[1]);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input.get(), STDIN_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    pid_t pid = 0;
    errno = ::posix_spawnp(&pid, command[0], &actions, nullptr, command, environ);
    posix_spawn_file_actions_destroy(&actions);
    if (errno)
        throw_errno("cannot start", command[0]);

    std::this_thread::sleep_for(std::chrono::seconds(3));
    if (::waitpid(pid, nullptr, WNOHANG) != 0)
        throw Error("{} did not hold its picture", command[0]);
    clockid_t clock = 0;
    ::clock_getcpuclockid(pid, &clock);
    const double cpu = cpu_milliseconds(clock);
    const Strings status = split_words(read_file(fmt::format("/proc/{}/status", pid), MiB));
    ::kill(pid, SIGTERM);
    ::waitpid(pid, nullptr, 0);
    for (size_t i = 0; i + 1 < status.size(); i++)
        if (status[i] == "VmHWM:")
            fmt::print("{:.3f} {}\n", cpu, status[i + 1]);
}

double fastest(const std::function<void()>& work)
{
    double best = 1e9;
    for (int round = 0; round < 15; round++) {
        const double start = cpu_milliseconds(CLOCK_PROCESS_CPUTIME_ID);
        work();
        best = std::min(best, cpu_milliseconds(CLOCK_PROCESS_CPUTIME_ID) - start);
    }
    return best;
}

void measure_fills(const Surface& surface)
{
    const std::vector<uint8_t> source(surface.stride * height, 1);
    const double copy = fastest([&] { std::memcpy(surface.data, source.data(), source.size()); });
    for (const PatternInfo& pattern : list_patterns())
        if (pattern.name.find(':') == std::string::npos)
            fmt::print("{} {} {:.3f}\n", to_string(surface.format), pattern.name,
                       fastest([&] { draw(make_pattern(pattern.name, width, height), surface); }) / copy);
}

int run(int argc, char** argv)
{
    const std::string_view what = argc > 1 ? argv[1] : "";
    if (what == "picture" && argc > 2) {
        measure_picture(argv + 2);
        return exit_ok;
    }
    if (what != "fill")
        throw Error("usage: panelctl-meter picture COMMAND... | fill [DEVICE]");
    for (const PixelFormat format : {PixelFormat::XRGB8888, PixelFormat::RGB888, PixelFormat::RGB565}) {
        if (argc > 2) {
            const Display display = open_display(argv[2], "", Device::Access::Observe);
            measure_fills(Framebuffer(display.device, width, height, format).surface());
        } else {
            const size_t stride = static_cast<size_t>(width) * bytes_per_pixel(format);
            std::vector<uint8_t> memory(stride * height);
            measure_fills({memory.data(), width, height, stride, format});
        }
    }
    return exit_ok;
}

} // namespace
} // namespace panelkit

int main(int argc, char** argv)
{
    return panelkit::run_main("panelctl-meter", [&] { return panelkit::run(argc, argv); });
}
