// SPDX-License-Identifier: MIT
#include "guest/kernel_module.h"

#include "guest/elf_file.h"
#include "util/error.h"
#include "util/file.h"
#include "util/process.h"

#include <fcntl.h>
#include <sys/mman.h>

#include <filesystem>
#include <memory>

namespace panelkit
{
namespace
{

constexpr size_t max_module_size = 256 * MiB;

Strings modinfo(std::string_view elf, const std::string& key, const std::string& path)
{
    const std::string_view entries = ElfFile(elf, path).contents_of(".modinfo");
    if (entries.empty())
        throw Error("{} has no .modinfo section", path);
    Strings values;
    for (const std::string& entry : split(entries, '\0'))
        if (entry.starts_with(key + "="))
            values.push_back(entry.substr(key.size() + 1));
    return values;
}

} // namespace

KernelModule::KernelModule(std::string file, std::string folder)
    : path(std::move(file)), source(std::move(folder))
{
    const std::string base = std::filesystem::path(path).filename();
    name = replace_all(base.substr(0, base.rfind(".ko")), "-", "_");
    if (!path.ends_with(".ko"))
        return;

    const UniqueFD fd(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
    const auto size = static_cast<size_t>(::lseek(fd.get(), 0, SEEK_END));
    void* const start = ::mmap(nullptr, size, PROT_READ, MAP_PRIVATE, fd.get(), 0);
    if (start == MAP_FAILED)
        throw_errno("cannot read the kernel module", path);
    const std::shared_ptr<void> mapping(start, [size](void* address) { ::munmap(address, size); });
    aliases = modinfo({static_cast<const char*>(start), size}, "alias", path);
}

std::string KernelModule::read() const
{
    return path.ends_with(".xz") ? output_of({"xz", "-dc", "--", path}, "cannot unpack " + path, {}, true)
                                 : read_file(path, max_module_size, "kernel module");
}

Strings module_dependencies(std::string_view contents, const std::string& path)
{
    const Strings lists = modinfo(contents, "depends", path);
    return lists.empty() || lists[0].empty() ? Strings{} : split(replace_all(lists[0], "-", "_"), ',');
}

bool KernelModule::drives(const std::string& compatible) const
{
    return contains(aliases, "of:N*T*C" + replace_all(compatible, " ", "_"));
}

} // namespace panelkit
