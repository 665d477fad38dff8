// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace panelkit
{

/// The sections and symbols of a kernel module. It points into the bytes that it was made of.
class ElfFile
{
public:
    struct Section {
        std::string_view name, contents;
    };
    struct Address {
        size_t section = 0; ///< an index of sections()
        uint64_t offset = 0;

        auto operator<=>(const Address&) const = default; // NOLINT(modernize-use-nullptr): clang-tidy 14 errs
    };

    /// Throws if the bytes are not such a file. `path` is for that error.
    ElfFile(std::string_view bytes, const std::string& path);

    const std::vector<Section>& sections() const { return sections_; }
    /// Empty if there is no such section.
    std::string_view contents_of(std::string_view name) const;
    /// Where the function of this name starts, unless there is none or more than one.
    std::optional<Address> find_function(std::string_view name) const;

private:
    std::vector<Section> sections_;
};

} // namespace panelkit
