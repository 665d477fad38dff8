// SPDX-License-Identifier: MIT
#include "guest/kernel_module.h"

#include "util/error.h"
#include "util/file.h"

#include <elf.h>

#include <cstring>

namespace panelkit
{
namespace
{

std::string_view section(std::string_view elf, std::string_view name, const std::string& path)
{
    const auto slice = [&](size_t offset, size_t size) {
        if (offset > elf.size() || size > elf.size() - offset)
            throw Error("{} is not a kernel module", path);
        return elf.substr(offset, size);
    };
    Elf64_Ehdr header;
    std::memcpy(&header, slice(0, sizeof(header)).data(), sizeof(header));
    const auto entry = [&](size_t index) {
        Elf64_Shdr result;
        std::memcpy(&result, slice(header.e_shoff + index * sizeof(result), sizeof(result)).data(),
                    sizeof(result));
        return result;
    };

    const size_t names = entry(header.e_shstrndx).sh_offset;
    for (size_t i = 0; i < header.e_shnum; i++)
        if (const Elf64_Shdr candidate = entry(i); slice(names + candidate.sh_name, name.size()) == name)
            return slice(candidate.sh_offset, candidate.sh_size);
    throw Error("{} has no {} section", path, name);
}

} // namespace

KernelModule::KernelModule(const std::string& path) : contents(read_file(path, 64 * MiB, "kernel module"))
{
    for (const std::string& entry : split(section(contents, ".modinfo", path), '\0')) {
        const std::string value = entry.substr(entry.find('=') + 1);
        if (entry.starts_with("name="))
            name = value;
        else if (entry.starts_with("alias="))
            aliases.push_back(value);
        else if (entry.starts_with("depends=") && !value.empty())
            depends = split(replace_all(value, "-", "_"), ',');
    }
}

bool KernelModule::drives(const std::string& compatible) const
{
    return contains(aliases, "of:N*T*C" + replace_all(compatible, " ", "_"));
}

} // namespace panelkit
