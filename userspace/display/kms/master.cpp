// SPDX-License-Identifier: MIT
#include "kms/master.h"

#include "util/file.h"
#include "util/format.h"

#include <sys/stat.h>
#include <sys/sysmacros.h>

namespace panelkit
{
namespace
{

Strings processes_using(dev_t node)
{
    Strings users;
    for (const std::string& pid : list_directory("/proc")) {
        if (parse_integer(pid).value_or(::getpid()) == ::getpid())
            continue;
        for (const std::string& fd : list_directory("/proc/" + pid + "/fd")) {
            struct stat info = {};
            if (::stat(fmt::format("/proc/{}/fd/{}", pid, fd).c_str(), &info) == 0 && S_ISCHR(info.st_mode) &&
                info.st_rdev == node) {
                users.push_back(
                    fmt::format("{} (pid {})", read_attribute("/proc/" + pid + "/comm").value_or("?"), pid));
                break;
            }
        }
    }
    return users;
}

} // namespace

std::optional<std::string> master_in_client_list(std::string_view clients)
{
    // command tgid dev master authenticated uid magic ...; the command may hold spaces.
    for (const std::string& line : split(clients, '\n')) {
        Strings words = split_words(line);
        for (size_t i = 1; i + 2 < words.size(); i++) {
            if (parse_integer(words[i]) && parse_integer(words[i + 1]) && words[i + 2] == "y") {
                const std::string pid = words[i];
                words.resize(i);
                return fmt::format("{} (pid {})", join(words, " "), pid);
            }
        }
    }
    return std::nullopt;
}

std::string describe_master(const Device& device)
{
    struct stat info = {};
    ::fstat(device.fd(), &info);
    const auto clients = read_attribute(fmt::format("/sys/kernel/debug/dri/{}/clients", minor(info.st_rdev)));
    if (const auto master = master_in_client_list(clients.value_or("")))
        return *master + " holds DRM master";

    const Strings users = processes_using(info.st_rdev);
    if (users.empty())
        return "another program holds DRM master (root can see which)";
    return fmt::format("{}{} holds DRM master", users.size() > 1 ? "one of " : "", join(users));
}

} // namespace panelkit
