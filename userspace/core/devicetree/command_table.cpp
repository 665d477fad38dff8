// SPDX-License-Identifier: MIT
#include "devicetree/command_table.h"

#include "util/error.h"
#include "util/unicode.h"

#include <algorithm>

namespace panelkit
{
namespace
{

constexpr std::string_view firmware_magic{"MIPI DBI\0\0\0\0\0\0\0", 15};
constexpr std::string_view hex_digits = "0123456789abcdefABCDEF";

/// Takes `count` bytes off the front.
std::string take(std::string_view& rest, size_t count, size_t entry)
{
    if (count > rest.size())
        throw Error(
            "entry {} of the commands needs {} more bytes, and {} are left; check the lengths up to it",
            entry + 1, count, rest.size());
    std::string bytes(rest.substr(0, count));
    rest.remove_prefix(count);
    return bytes;
}

uint8_t at(const std::string& bytes, size_t i)
{
    return bytes[i];
}

bool is_generic(int type)
{
    return type == 0x03 || type == 0x13 || type == 0x23 || type == 0x29;
}

TableSteps parse_firmware(std::string_view rest)
{
    rest.remove_prefix(firmware_magic.size());
    if (!rest.starts_with('\1'))
        throw Error("panel-mipi-dbi reads only version 1 of its firmware");
    rest.remove_prefix(1);
    TableSteps steps;
    while (!rest.empty()) {
        const std::string head = take(rest, 2, steps.size()),
                          parameters = take(rest, at(head, 1), steps.size());
        // A no-op with one parameter is a wait.
        steps.push_back(head[0] == 0 && parameters.size() == 1 ? TableStep{.wait_ms = at(parameters, 0)}
                                                               : TableStep{head[0] + parameters});
    }
    return steps;
}

int64_t parse_value(const std::string& word, int64_t max)
{
    const std::string prefix = to_lower(word.substr(0, 2));
    const int base = prefix == "0x" ? 16 : prefix == "0b" ? 2 : prefix == "0o" ? 8 : 10;
    const auto value = parse_integer(word.substr(base == 10 ? 0 : 2), base);
    if (!value || *value < 0 || *value > max)
        throw Error("'{}' is not a number from 0 to {}; hexadecimal ones start with 0x", word, max);
    return *value;
}

TableSteps parse_firmware_source(const Strings& lines, const std::string& name)
{
    TableSteps steps;
    for (size_t i = 0; i < lines.size(); i++) {
        const Strings words = split_words(replace_all(lines[i].substr(0, lines[i].find('#')), ",", " "));
        if (words.empty())
            continue;
        try {
            const std::string verb = to_lower(words[0]);
            if (verb == "delay" ? words.size() != 2 : verb != "command" || words.size() < 2)
                throw Error("expected 'command CODE [PARAMETER...]' or 'delay MILLISECONDS'");
            TableStep& step = steps.emplace_back();
            for (size_t word = 1; verb == "command" && word < words.size(); word++)
                step.bytes += static_cast<char>(parse_value(words[word], 255));
            if (verb == "delay" || (step.bytes.size() == 2 && step.bytes[0] == 0))
                step = {.wait_ms = parse_value(words.back(), 60'000)};
            step.location = Location{name, static_cast<int>(i + 1)};
        } catch (const Error& error) {
            throw Error("line {}: {}", i + 1, error.what());
        }
    }
    return steps;
}

/// Each line keeps its number.
std::string without_comments(std::string_view text)
{
    std::string plain;
    while (!text.empty()) {
        const size_t end = text.starts_with("//")   ? text.find('\n')
                           : text.starts_with("/*") ? text.find("*/", 2)
                                                    : 0;
        const size_t length = end == std::string_view::npos ? text.size()
                              : end == 0                    ? 1
                                                            : end + (text[1] == '*' ? 2 : 0);
        plain += end == 0 ? text[0] : ' ';
        if (end != 0)
            plain.append(std::count(text.begin(), text.begin() + length, '\n'), '\n');
        text.remove_prefix(length);
    }
    return plain;
}

/// A property's value, and the line of each byte if it was text.
struct Value {
    std::string bytes;
    std::vector<int> lines;
};

std::string parse_word(const std::string& word, bool is_number, bool is_cell)
{
    std::string bytes;
    if (is_number || word.starts_with("0x")) {
        const int64_t number = parse_value(word, is_cell ? UINT32_MAX : 255);
        for (int shift = is_cell ? 24 : 0; shift >= 0; shift -= 8)
            bytes += static_cast<char>(number >> shift);
        return bytes;
    }
    if (word.size() % 2 || word.find_first_not_of(hex_digits) != std::string::npos)
        throw Error("'{}' is not a byte of two hexadecimal digits", word);
    for (size_t i = 0; i < word.size(); i += 2)
        bytes += static_cast<char>(*parse_integer(word.substr(i, 2), 16));
    return bytes;
}

/// Bytes in [], or cells in <>, as dtc decompiles some. The value lies in `text` from `start` to `end`.
Value parse_bytes(const std::string& text, size_t start, size_t end)
{
    const bool numbers = text.find('<', start) < end, cells = numbers && text.find("/bits/", start) >= end;
    if (numbers)
        start = text.find('<', start);
    std::string words = text.substr(start, end - start);
    std::replace_if(
        words.begin(), words.end(),
        [](char c) { return std::string_view("[]<>,").find(c) != std::string_view::npos; }, ' ');

    Value value;
    auto number = static_cast<int>(std::count(text.data(), text.data() + start, '\n'));
    for (const std::string& line : split(words, '\n')) {
        for (const std::string& word : split_words(line))
            value.bytes += parse_word(word, numbers, cells);
        value.lines.resize(value.bytes.size(), ++number);
    }
    return value;
}

std::optional<Value> find_property(const std::string& text, const std::string& name)
{
    std::optional<Value> found;
    for (size_t at = text.find(name); at != std::string::npos; at = text.find(name, at + 1)) {
        const size_t sign = text.find_first_not_of(" \t\n", at + name.size());
        if (sign == std::string::npos || text[sign] != '=')
            continue;
        if (found)
            throw Error("there are several {}; give one of them, or the tree with --dtb and --node", name);
        found = parse_bytes(text, sign + 1, std::min(text.find(';', sign), text.size()));
    }
    return found;
}

/// The steps in these values of the file `name`, one after the other.
TableSteps parse_values(TableSteps (*parse)(std::string_view),
                        const std::vector<std::optional<Value>>& values, const std::string& name)
{
    Value all;
    for (const std::optional<Value>& value : values) {
        if (!value)
            continue;
        all.bytes += value->bytes;
        all.lines.insert(all.lines.end(), value->lines.begin(), value->lines.end());
    }
    TableSteps steps = parse(all.bytes);
    for (TableStep& step : steps)
        if (step.offset < all.lines.size())
            step.location = Location{name, all.lines[step.offset]};
    return steps;
}

/// The bytes of a property whose name is not known.
CommandTable guess_vendor(const Value& value, const std::string& name)
{
    const std::string& bytes = value.bytes;
    // Where Rockchip has its length, which is never 0, Qualcomm has the channel.
    if (name.find("qcom,") != std::string::npos || (bytes.size() > 2 && bytes[2] == 0))
        return {"Qualcomm's commands", parse_values(parse_qualcomm_commands, {value}, name)};
    if (bytes.size() < 4 || !(at(bytes, 0) <= 1 || is_generic(bytes[0]) || bytes[0] == 0x05 ||
                              bytes[0] == 0x15 || bytes[0] == 0x39))
        throw Error("this is no table of commands: expected panel-mipi-dbi's text or binary file, "
                    "panel-init-sequence or qcom,mdss-dsi-on-command");
    return {"Rockchip's commands", parse_values(parse_rockchip_commands, {value}, name)};
}

CommandTable parse_any(std::string_view bytes, const std::string& name)
{
    if (bytes.starts_with(firmware_magic))
        return {"panel-mipi-dbi's firmware", parse_firmware(bytes)};
    const auto is_binary = [](unsigned char c) { return c < ' ' && !std::isspace(c); };
    if (!bytes.starts_with("\xff\xfe") && !bytes.starts_with("\xfe\xff") &&
        std::any_of(bytes.begin(), bytes.end(), is_binary) &&
        bytes.find(std::string_view("o\0m\0m\0", 6)) == std::string_view::npos)
        return guess_vendor({std::string(bytes)}, name);

    const std::string text = decode_text(bytes, name), plain = without_comments(text);
    const auto property = [&](const char* wanted) { return find_property(plain, wanted); };
    if (const auto on = property("panel-init-sequence"))
        return {"panel-init-sequence", parse_values(parse_rockchip_commands, {on}, name),
                parse_values(parse_rockchip_commands, {property("panel-exit-sequence")}, name)};
    if (const auto on = property("qcom,mdss-dsi-on-command"))
        return {"qcom,mdss-dsi-on-command",
                parse_values(parse_qualcomm_commands, {on, property("qcom,mdss-dsi-post-panel-on-command")},
                             name),
                parse_values(parse_qualcomm_commands, {property("qcom,mdss-dsi-off-command")}, name)};
    if (plain.find_first_not_of(std::string(hex_digits) + "x[];, \t\n") == std::string::npos) {
        const std::string list = replace_all(plain, ";", "");
        return guess_vendor(parse_bytes(list, 0, list.size()), name);
    }
    return {"panel-mipi-dbi's commands", parse_firmware_source(split(text, '\n'), name)};
}

} // namespace

TableSteps parse_rockchip_commands(std::string_view rest)
{
    TableSteps steps;
    for (size_t entry = 0, size = rest.size(); !rest.empty(); entry++) {
        const size_t offset = size - rest.size();
        const std::string head = take(rest, 3, entry), bytes = take(rest, at(head, 2), entry);
        const int type = at(head, 0);
        // On SPI and 8080, type 0 is a command and type 1 its parameters.
        if (type == 1 && !steps.empty()) {
            steps.back().bytes += bytes;
            steps.back().wait_ms += at(head, 1);
            continue;
        }
        TableStep& step =
            steps.emplace_back(TableStep{.bytes = bytes, .wait_ms = at(head, 1), .offset = offset});
        // The driver takes only the family from the type, and the kernel the rest from the length.
        if (is_generic(type))
            step.packet_type = bytes.size() > 2 ? 0x29 : 0x03 + 0x10 * static_cast<int>(bytes.size());
        else if (type == 0x05 || type == 0x15 || type == 0x39)
            step.packet_type = bytes.size() > 2 ? 0x39 : bytes.size() == 2 ? 0x15 : 0x05;
        else if (type != 0)
            throw Error("entry {} of the commands has the type {:02X}h, which Rockchip's driver refuses; "
                        "check the lengths before it",
                        entry + 1, type);
    }
    return steps;
}

TableSteps parse_qualcomm_commands(std::string_view rest)
{
    TableSteps steps;
    for (const size_t size = rest.size(); !rest.empty();) {
        const size_t offset = size - rest.size();
        const std::string head = take(rest, 7, steps.size());
        std::string bytes = take(rest, at(head, 5) << 8 | at(head, 6), steps.size());
        // A short packet always has room for two bytes.
        if ((head[0] == 0x05 || head[0] == 0x13 || head[0] == 0x06) && bytes.size() == 2 && bytes[1] == 0)
            bytes.pop_back();
        steps.push_back({.bytes = bytes,
                         .packet_type = at(head, 0),
                         .channel = at(head, 2) & 3,
                         .wait_ms = at(head, 4),
                         .offset = offset});
    }
    return steps;
}

CommandTable parse_command_table(std::string_view bytes, const std::string& name)
{
    try {
        CommandTable table = parse_any(bytes, name);
        if (std::all_of(table.on.begin(), table.on.end(),
                        [](const TableStep& step) { return step.bytes.empty(); }))
            throw Error("there is no command in it");
        return table;
    } catch (const Error& error) {
        throw Error("{}: {}", name, error.what());
    }
}

} // namespace panelkit
