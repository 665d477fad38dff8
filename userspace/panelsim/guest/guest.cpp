// SPDX-License-Identifier: MIT
#include "guest/guest.h"

#include "guest/initramfs.h"
#include "guest/process.h"
#include "guest/share.h"
#include "util/error.h"

#include <fcntl.h>
#include <poll.h>

#include <algorithm>
#include <fstream>

namespace panelkit
{
namespace
{

// QEMU opens each of these as /dev/fd/N, so that no path needs quoting and no file is left behind.
enum Descriptor { TraceFd = 3, InitramfsFd, BlobFd, LogFd };

constexpr int watchdog_seconds = 120;
constexpr size_t max_reports = 20;

std::string device_path(Descriptor descriptor)
{
    return fmt::format("/dev/fd/{}", static_cast<int>(descriptor));
}

std::string make_initramfs(const Kernel& kernel, const Board& board, GuestOptions& options)
{
    Initramfs archive;
    Plan& plan = options.plan;
    const auto add_program = [&](const std::string& guest_path, const std::string& host_path) {
        archive.add(guest_path, read_file(host_path, 64 * MiB, "guest program"), true);
    };
    const auto add_modules = [&](const Kernel::Modules& modules, Strings& list) {
        for (const KernelModule* module : modules) {
            list.push_back(fmt::format("/lib/modules/{}.ko", module->name));
            archive.add(list.back(), module->contents);
        }
    };

    add_program("/init", share_path("guest-bin/panelsim-agent"));
    add_modules(kernel.board_modules(), plan.board_modules);
    add_modules(kernel.modules_for(board, options.modules), plan.modules);
    plan.board_modules.back() += fmt::format(" trace_path={} watchdog={}", device_path(TraceFd),
                                             plan.command.empty() ? watchdog_seconds : 0);
    plan.panel_node = board.panel_node;
    archive.add(Plan::path, serialise(plan));

    if (!plan.command.empty()) {
        add_program("/bin/panelctl", share_path("guest-bin/panelctl"));
        const std::string debian(
            trim(output_of({"bash", share_path("scripts/sysroot.sh")}, "no programs for the guest")));
        for (const std::string file :
             {"bin/busybox", "usr/bin/modetest", "lib/aarch64-linux-gnu/ld-linux-aarch64.so.1",
              "lib/aarch64-linux-gnu/libc.so.6", "lib/aarch64-linux-gnu/libm.so.6",
              "usr/lib/aarch64-linux-gnu/libdrm.so.2"})
            add_program((file.find(".so") == std::string::npos ? "/bin" : "/lib") +
                            file.substr(file.rfind('/')),
                        fmt::format("{}/{}", debian, file));
    }
    for (const GuestFile& file : options.files)
        archive.add(file.path, file.contents, true);
    return archive.finish();
}

Strings qemu_command(const Kernel& kernel, const GuestOptions& options)
{
    // Without fw_devlink's ordering, drivers meet their suppliers' absence and must defer.
    Strings boot = {"console=ttyAMA0",
                    options.plan.interactive ? "quiet" : "loglevel=7",
                    "panic=-1",
                    "pty.legacy_count=0",
                    "oops=panic",
                    "fw_devlink=off",
                    "sysctl.kernel.hung_task_timeout_secs=30",
                    "sysctl.kernel.hung_task_panic=1",
                    fmt::format("drm_kms_helper.fbdev_emulation={:d}", options.console)};
    boot.insert(boot.end(), options.kernel_arguments.begin(), options.kernel_arguments.end());

    Strings qemu = {"qemu-system-aarch64", "-nodefaults", "-no-user-config", "-no-reboot"};
    const auto add = [&](const char* option, const std::string& value) {
        qemu.insert(qemu.end(), {option, value});
    };
    add("-machine", "virt,gic-version=2");
    add("-cpu", "cortex-a53");
    add("-m", kernel.has_option("KASAN") ? "512" : "256");
    add("-display", "none");
    add("-kernel", kernel.image());
    add("-initrd", device_path(InitramfsFd));
    add("-dtb", device_path(BlobFd));
    add("-append", join(boot, " "));
    add("-semihosting-config", "enable=on,target=native");
    add("-chardev", options.plan.interactive ? "stdio,id=console,signal=off"
                                             : "file,id=console,append=on,path=" + device_path(LogFd));
    add("-serial", "chardev:console");
    if (!options.real_time) {
        add("-icount", "shift=0,sleep=off");
        add("-rtc", "clock=vm,base=2026-01-01");
    }
    qemu.insert(qemu.end(), options.qemu_arguments.begin(), options.qemu_arguments.end());
    return qemu;
}

/// False if the guest fell silent.
bool read_stream(const UniqueFD& pipe, std::optional<Seconds> timeout, TraceParser& parser)
{
    std::string buffer(1 * MiB, '\0');
    for (;;) {
        pollfd readable{pipe.get(), POLLIN, 0};
        if (::poll(&readable, 1, timeout ? static_cast<int>(timeout->count() * 1000) : -1) == 0)
            return false;
        const ssize_t count = ::read(pipe.get(), buffer.data(), buffer.size());
        if (count == 0)
            return true;
        if (count < 0 && errno != EINTR)
            throw_errno("cannot read the trace");
        parser.feed({buffer.data(), static_cast<size_t>(std::max<ssize_t>(count, 0))});
    }
}

Strings reports_in_file(const std::string& path)
{
    std::ifstream log(path);
    Strings reports;
    for (std::string line; reports.size() < max_reports && std::getline(log, line);)
        for (std::string& report : kernel_reports(line))
            reports.push_back(std::move(report));
    return reports;
}

} // namespace

Strings kernel_reports(std::string_view log)
{
    static const Strings starts = {
        "WARNING:",   "BUG:",       "UBSAN:",          "Kernel panic", "Internal error", "Unable to handle",
        "kernel BUG", "INFO: task", "INFO: trying to", "rcu: INFO:",   "watchdog: BUG",  "panelsim-agent:"};
    Strings reports;
    for (const std::string& line : split(log, '\n')) {
        // Past the time, and the caller if that is printed too.
        std::string_view text = trim(line);
        while (text.starts_with('[') && text.find(']') != std::string_view::npos)
            text = trim(text.substr(text.find(']') + 1));
        if (std::any_of(starts.begin(), starts.end(),
                        [&](const std::string& s) { return text.starts_with(s); }))
            reports.emplace_back(text);
    }
    return reports;
}

void boot_guest(const Kernel& kernel, const Board& board, GuestOptions options, const std::string& log_path,
                const RecordSink& sink)
{
    const UniqueFD initramfs = memory_file(make_initramfs(kernel, board, options));
    const UniqueFD blob = memory_file(board.blob);
    const UniqueFD log(::open(log_path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_APPEND | O_CLOEXEC, 0666));
    if (!log)
        throw_errno("cannot create", log_path);
    Pipe trace;
    ::fcntl(trace.read_end.get(), F_SETPIPE_SZ, 1 * MiB);

    std::map<int, int> descriptors = {{TraceFd, trace.write_end.get()},
                                      {InitramfsFd, initramfs.get()},
                                      {BlobFd, blob.get()},
                                      {LogFd, log.get()}};
    const UniqueFD nothing = memory_file({});
    if (!options.plan.interactive)
        descriptors.insert(
            {{STDIN_FILENO, nothing.get()}, {STDOUT_FILENO, log.get()}, {STDERR_FILENO, log.get()}});
    Process qemu(qemu_command(kernel, options), descriptors, options.plan.interactive);
    trace.write_end.reset();

    // The end is held back until the host has added its own records, which it must then count.
    int64_t added = 0;
    GuestTime now{};
    const auto add = [&](Record record) {
        record.time = now;
        added++;
        sink(record);
    };
    Record first{.kind = "board"};
    first.set("name", board.name)
        .set("kernel", is_directory(kernel.name()) ? "tree" : kernel.name())
        .set("panel", options.panel_name);
    if (const Strings own = kernel.user_module_names(); !own.empty())
        first.set("own-modules", join(own, ","));
    add(first);

    std::optional<Record> end;
    TraceParser parser("the guest's trace", [&](Record& record) {
        now = record.time;
        if (record.kind == "end")
            end = record;
        else
            sink(record);
    });
    const bool finished = read_stream(trace.read_end, options.timeout, parser);
    if (!finished)
        qemu.kill();
    const int status = qemu.wait();

    for (const std::string& report : reports_in_file(log_path))
        add({.kind = "kernel", .payload = report});
    if (!finished)
        add({.kind = "kernel",
             .payload =
                 fmt::format("hang: the guest was silent for {:g} s (--timeout)", options.timeout->count())});
    else if (status != 0)
        add({.kind = "kernel", .payload = fmt::format("QEMU ended with status {}", status)});
    if (end && finished)
        sink(end->set("records", std::to_string(end->number("records") + added)));
}

} // namespace panelkit
