// SPDX-License-Identifier: MIT
#include "guest/initramfs.h"
#include "util/format.h"

#include <sys/stat.h>

namespace panelkit
{

void Initramfs::add(const std::string& path, std::string_view contents, bool executable)
{
    for (size_t slash = path.find('/', 1); slash != std::string::npos; slash = path.find('/', slash + 1))
        if (folders_.insert(path.substr(0, slash)).second)
            add_entry(path.substr(1, slash - 1), S_IFDIR | 0755, {});
    add_entry(path.substr(1), S_IFREG | (executable ? 0755 : 0644), contents);
}

std::string Initramfs::finish()
{
    add_entry("TRAILER!!!", 0, {});
    return std::move(archive_);
}

void Initramfs::add_entry(std::string_view name, unsigned mode, std::string_view contents)
{
    const auto align = [&] { archive_.resize((archive_.size() + 3) / 4 * 4); };
    // inode, mode, uid, gid, links, mtime, size, four device numbers, name size, checksum
    const size_t fields[] = {++inode_, mode, 0, 0, 1, 0, contents.size(), 0, 0, 0, 0, name.size() + 1, 0};

    archive_ += "070701";
    for (const size_t field : fields)
        archive_ += fmt::format("{:08X}", field);
    archive_.append(name).push_back('\0');
    align();
    archive_ += contents;
    align();
}

} // namespace panelkit
