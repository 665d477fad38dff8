// SPDX-License-Identifier: MIT
#include "guest/line_table.h"

#include "util/error.h"
#include "util/process.h"

#include <algorithm>
#include <cstring>
#include <filesystem>

namespace panelkit
{
namespace
{

/// What modules.sh puts in place of a module's source folder, as one build serves every copy of the source.
constexpr std::string_view source_mark = "/panelkit-driver/";

/// BL or BLR.
bool is_call(uint32_t instruction)
{
    return (instruction & 0xfc000000) == 0x94000000 || (instruction & 0xfffffc1f) == 0xd63f0000;
}

/// In the kernel's own source. The folders are those in which modules.sh looks for a driver.
bool is_panel_driver(const std::filesystem::path& file)
{
    const Strings folders = {"panel", "tiny", "sitronix", "solomon", "bridge"};
    return file.parent_path().parent_path().string().ends_with("/drivers/gpu/drm") &&
           contains(folders, file.parent_path().filename().string()) &&
           !file.filename().string().starts_with("drm_");
}

} // namespace

const SourceFrames& LineTable::frames_at(ElfFile::Address instruction)
{
    const auto [entry, is_new] = known_.try_emplace(instruction);
    if (is_new && instruction.section < elf_.sections().size() && !elf_.contents_of(".debug_line").empty())
        look_up(instruction);
    return entry->second;
}

/// Starting addr2line costs more than its answers, so it is asked for every call of the section at once.
void LineTable::look_up(ElfFile::Address wanted)
{
    const ElfFile::Section& section = elf_.sections()[wanted.section];
    std::string questions = fmt::format("{:#x}\n", wanted.offset);
    uint32_t instruction = 0;
    for (size_t at = 0; at + sizeof(instruction) <= section.contents.size(); at += sizeof(instruction)) {
        std::memcpy(&instruction, &section.contents[at], sizeof(instruction));
        if (is_call(instruction) && known_.try_emplace({wanted.section, at}).second)
            questions += fmt::format("{:#x}\n", at);
    }

    Strings answers;
    try {
        answers = split(output_of({"aarch64-linux-gnu-addr2line", "--addresses", "--functions", "--inlines",
                                   "--section=" + std::string(section.name), "--exe=" + module_.file},
                                  "no lines", questions, true),
                        '\n');
    } catch (const Error&) {
        // A verdict does not depend on its location.
        return;
    }

    // Each address is followed by two lines for each frame: the function, and FILE:LINE.
    SourceFrames* frames = nullptr;
    for (size_t i = 0; i + 1 < answers.size(); i++) {
        const auto offset =
            answers[i].starts_with("0x") ? parse_integer(answers[i].substr(2), 16) : std::nullopt;
        if (offset)
            frames = &known_[{wanted.section, static_cast<uint64_t>(*offset)}];
        else if (const auto location = in_driver(answers[++i]); location && frames)
            frames->push_back({answers[i - 1], *location});
    }
}

std::optional<Location> LineTable::in_driver(std::string_view file_and_line) const
{
    file_and_line = file_and_line.substr(0, file_and_line.rfind(" (discriminator "));
    const size_t colon = file_and_line.rfind(':');
    const auto line = static_cast<int>(parse_integer(file_and_line.substr(colon + 1)).value_or(0));
    const auto compiled = std::filesystem::path(file_and_line.substr(0, colon)).lexically_normal();
    const std::string file = compiled;
    if (line < 1)
        return std::nullopt;
    if (!file.starts_with(source_mark))
        return is_panel_driver(compiled) ? std::optional(Location{file, line}) : std::nullopt;
    if (file.find("/drivers/compat/") != std::string::npos)
        return std::nullopt;
    return Location{std::filesystem::path(module_.source) / file.substr(source_mark.size()), line};
}

} // namespace panelkit
