// SPDX-License-Identifier: MIT
#include "spec/controller.h"
#include "util/format.h"

#include <algorithm>

namespace panelkit
{
namespace
{

constexpr int max_memory_side = 4096;

CommandPattern parse_command(const Table& table, std::string_view key, const std::string& text)
{
    std::vector<std::optional<uint8_t>> bytes;
    for (const std::string& word : split_words(text)) {
        const auto value = word.size() == 2 ? parse_integer(word, 16) : std::nullopt;
        if (value && *value >= 0)
            bytes.emplace_back(*value);
        else if (word == "*" && !bytes.empty())
            bytes.emplace_back();
        else
            table.fail(key,
                       fmt::format("'{}' is not two hex digits or, for a parameter, *", printable(word)));
    }
    if (bytes.empty())
        table.fail(key, "the command is empty");
    return {*bytes.front(), {bytes.begin() + 1, bytes.end()}, text};
}

std::optional<CommandPattern> optional_command(const Table& table, std::string_view key)
{
    return table.has(key) ? std::optional(parse_command(table, key, table.string(key))) : std::nullopt;
}

int integer_or(const Table& table, std::string_view key, int min, int max, int fallback)
{
    return table.has(key) ? static_cast<int>(table.integer(key, min, max)) : fallback;
}

void parse_memory(const Table& table, const PanelInfo& panel, ControllerSpec& spec)
{
    spec.column_offset = integer_or(table, "column-offset", 0, max_memory_side, 0);
    spec.row_offset = integer_or(table, "row-offset", 0, max_memory_side, 0);
    const int width = panel.width + spec.column_offset;
    const int height = panel.height + spec.row_offset;
    spec.memory_width = integer_or(table, "width", width, max_memory_side, width);
    spec.memory_height = integer_or(table, "height", height, max_memory_side, height);
    spec.window_alignment = integer_or(table, "window-alignment", 1, 64, 1);
    spec.memory_citation = table.citation();
}

std::optional<DphyLimit::Bound> parse_bound(const Table& table, const std::string& key)
{
    const auto term = [&](const std::string& name, Dimension dimension) {
        return table.has(name) ? table.quantity(name, dimension).value : 0;
    };
    if (!table.has(key) && !table.has(key + "-ui") && !table.has(key + "-lpx"))
        return std::nullopt;
    return DphyLimit::Bound{term(key, Dimension::Time), term(key + "-ui", Dimension::Number),
                            term(key + "-lpx", Dimension::Number)};
}

std::vector<DphyLimit> parse_dphy(const Table& table)
{
    std::vector<DphyLimit> limits;
    for (const char* name : {"lpx", "clk-post", "clk-pre", "hs-prepare", "hs-prepare-zero", "hs-trail", "eot",
                             "hs-exit", "ta-get", "ta-go", "ta-sure"}) {
        const auto entry = table.optional_table(name);
        if (!entry)
            continue;
        limits.push_back({name, parse_bound(*entry, "min"), parse_bound(*entry, "max"), entry->citation()});
        if (!limits.back().min && !limits.back().max)
            entry->fail("", "give a min or a max");
    }
    return limits;
}

} // namespace

bool CommandPattern::matches(uint8_t code, std::string_view bytes) const
{
    return code == command &&
           std::equal(parameters.begin(), parameters.end(), bytes.begin(), bytes.end(),
                      [](std::optional<uint8_t> wanted, uint8_t seen) { return !wanted || *wanted == seen; });
}

Limit DphyLimit::resolve(Seconds ui, Seconds lpx) const
{
    const auto value = [&](const std::optional<Bound>& bound) {
        return bound ? std::optional(bound->seconds + bound->ui * ui.count() + bound->lpx * lpx.count())
                     : std::nullopt;
    };
    return {value(min), std::nullopt, value(max), units::ns, citation};
}

ControllerSpec parse_controller(const Table& table, const PanelInfo& panel, const Strings& rails_and_pins)
{
    ControllerSpec spec;
    spec.citation = table.citation();
    parse_memory(table.optional_table("memory").value_or(table), panel, spec);
    if (spec.memory_width > max_memory_side || spec.memory_height > max_memory_side)
        table.fail("", fmt::format("frame memory may have at most {} pixels a side", max_memory_side));

    spec.upright_address_mode = integer_or(table, "upright-address-mode", 0, 255, 0);
    spec.needs_inversion = table.boolean_or("needs-inversion", false);
    spec.reset_pixel_format = integer_or(table, "reset-pixel-format", 0, 255, spec.reset_pixel_format);
    spec.emissive = table.boolean_or("emissive", false);
    if (table.has("page-command"))
        spec.page_command = table.integer("page-command", 0, 255);
    spec.standby = optional_command(table, "standby");
    if (spec.standby && table.has("off-in-standby"))
        spec.off_in_standby = table.choices("off-in-standby", rails_and_pins);
    spec.brightness_bytes = integer_or(table, "brightness-bytes", 1, 2, 1);
    spec.spi_unlock = optional_command(table, "spi-unlock");
    if (const auto port = table.optional_table("rgb-port"))
        spec.rgb_port = {port->integer("command", 0, 255), port->integer("mask", 1, 255)};

    for (const Table& entry : table.tables("init")) {
        ControllerSpec::Init init{entry.choices("interfaces", interface_names()), {}, entry.citation()};
        for (const std::string& text : entry.strings("commands"))
            init.commands.push_back(parse_command(entry, "commands", text));
        if (init.interfaces.empty() || init.commands.empty())
            entry.fail("", "an init table needs interfaces and commands");
        spec.init.push_back(std::move(init));
    }
    return spec;
}

LinkSpec parse_link(const Table& table)
{
    LinkSpec spec;
    spec.lane_rate = table.optional_limit("lane-rate", Dimension::BitRate);
    for (const std::string format : {"rgb565", "rgb666", "rgb888"})
        if (const auto limit = table.optional_limit("lane-rate-" + format, Dimension::BitRate))
            spec.lane_rate_by_format[format] = *limit;
    spec.write_high = table.optional_limit("write-high", Dimension::Time);
    spec.write_low = table.optional_limit("write-low", Dimension::Time);
    spec.data_setup = table.optional_limit("data-setup", Dimension::Time);
    spec.data_hold = table.optional_limit("data-hold", Dimension::Time);
    if (const auto dphy = table.optional_table("dphy"))
        spec.dphy = parse_dphy(*dphy);
    if (const auto modes = table.optional_table("spi-modes")) {
        spec.spi_modes = modes->integers("accept", 0, 3);
        if (spec.spi_modes.empty())
            modes->fail("accept", "the list is empty");
        spec.spi_modes_citation = modes->citation();
    }
    return spec;
}

} // namespace panelkit
