// SPDX-License-Identifier: MIT
#pragma once

#include <set>
#include <string>

namespace panelkit
{

/// A cpio archive in the "newc" form that the kernel unpacks.
class Initramfs
{
public:
    /// `path` is absolute. The folders above it are added too.
    void add(const std::string& path, std::string_view contents, bool executable = false);
    std::string finish();

private:
    void add_entry(std::string_view name, unsigned mode, std::string_view contents);

    std::string archive_;
    std::set<std::string> folders_;
    unsigned inode_ = 0;
};

} // namespace panelkit
