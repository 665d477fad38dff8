// SPDX-License-Identifier: MIT
#include "inspect/readings.h"

#include "inspect/sheet.h"
#include "spec/optical.h"
#include "util/error.h"

#include <algorithm>
#include <set>

namespace panelkit
{
namespace
{

Strings example_names()
{
    Strings names = {"white", "black", "luminance", "point-1", "grey-8", "crosstalk-1"};
    names.insert(names.end(), chromaticity_names().begin(), chromaticity_names().end());
    return names;
}

/// The name in its one spelling, or "" if it is none.
std::string canonical(std::string_view cell)
{
    std::string name = Sheet::Heading(cell).name;
    if (name == "white" || name == "luminance")
        return "white";
    if (name == "black" || contains(chromaticity_names(), name))
        return name;
    for (const auto& [prefix, highest] :
         {std::pair<std::string, int>("point", 99), {"grey", 255}, {"crosstalk", 4}}) {
        const size_t digits = prefix.size() + name.starts_with(prefix + "-");
        const auto number = name.starts_with(prefix) ? parse_integer(name.substr(digits)) : std::nullopt;
        if (number && *number >= 1 && *number <= highest)
            return fmt::format("{}-{}", prefix, *number);
    }
    return "";
}

bool is_readings_header(const Sheet::Row& row)
{
    const auto readings = std::count_if(row.cells.begin(), row.cells.end(), is_reading_name);
    const bool has_serial = std::any_of(row.cells.begin(), row.cells.end(), [](const std::string& cell) {
        return Sheet::Heading(cell).may_be_serial();
    });
    return readings + has_serial >= 2;
}

size_t column_of(const Sheet::Row& header, const Strings& names)
{
    return std::find_if(header.cells.begin(), header.cells.end(),
                        [&](const std::string& cell) { return contains(names, Sheet::Heading(cell).name); }) -
           header.cells.begin();
}

size_t name_column(const Sheet::Row& header)
{
    return column_of(header, {"name", "item", "reading", "parameter"});
}

bool heads_a_list(const Sheet::Row& row)
{
    return std::max(name_column(row), column_of(row, {"value"})) < row.cells.size();
}

/// A near miss counts, so that a misspelt first row is an error and not a title.
bool is_named_value(const Sheet::Row& row)
{
    return is_reading_name(row.cells[0]) ||
           (row.cells.size() >= 2 && row.cells[1].find_first_of("0123456789") == 0 &&
            row.cells[0].size() < 14 && closest_name(row.cells[0], example_names()));
}

/// Such as "white 100" or "white: 100", which no separator cuts.
bool starts_with_reading(const std::string& cell)
{
    const Strings words = split_words(replace_all(cell, ":", " "));
    return words.size() >= 2 && is_reading_name(words[0]) &&
           cell.find_first_of("0123456789") != std::string::npos;
}

void read_columns(Readings& readings, const Sheet& sheet, const std::string& serial)
{
    const Sheet::Row& header = sheet.rows().front();
    const std::vector<Sheet::Row> rows = sheet.rows_of(serial);
    for (const Sheet::Row& row : rows) {
        sheet.at(row, [&] {
            if (&row != &rows.front())
                throw Error("a second row for the same unit; tell units apart by a column headed 'serial'");
            for (size_t i = 0; i < row.cells.size(); i++) {
                const Sheet::Heading heading(header.cells[i]);
                if (row.cells[i].empty() || heading.name == "serial" || heading.name == "note")
                    continue;
                if (is_reading_name(header.cells[i]) ||
                    !Sheet::is_remark(heading, row.cells[i], example_names()))
                    add_reading(readings, header.cells[i], sheet.with_decimal_point(row.cells[i]));
            }
        });
    }
}

bool repeats_a_reading(const Strings& names)
{
    std::set<std::string> seen;
    return std::any_of(names.begin(), names.end(), [&](const std::string& name) {
        return is_reading_name(name) && !seen.insert(canonical(name)).second;
    });
}

/// A reading in each row; without a header, as name, value and unit.
void read_rows(Readings& readings, const Sheet& sheet, const std::string& serial)
{
    const bool headed = heads_a_list(sheet.rows().front());
    const Sheet::Row header = headed ? sheet.rows().front() : Sheet::Row{0, {"name", "value", "unit"}};
    const size_t value = column_of(header, {"value"});
    if (headed)
        sheet.require_no_row_numbers(repeats_a_reading(sheet.cells_under(name_column(header))));
    for (Sheet::Row row : headed ? sheet.rows_of(serial) : sheet.rows()) {
        sheet.at(row, [&] {
            if (row.cells.size() > header.cells.size())
                throw Error("expected a name, a value and perhaps a unit");
            row.cells.resize(header.cells.size() + 1); // the extra cell stands for a column that is not there
            const std::string& own_unit = row.cells[column_of(header, {"unit"})];
            const std::string unit = own_unit.empty() ? Sheet::Heading(header.cells[value]).unit : own_unit;
            if (value + 1 < header.cells.size() && parse_integer(row.cells[value]) &&
                parse_integer(row.cells[value + 1]))
                throw Error("is a decimal comma splitting {},{}? Put the value in quotes", row.cells[value],
                            row.cells[value + 1]);
            if (row.cells[value].empty())
                throw Error("'{}' has no value", row.cells[name_column(header)]);
            add_reading(readings, row.cells[name_column(header)],
                        sheet.with_decimal_point(row.cells[value]) +
                            (unit.empty() || unit == "-" ? "" : " " + unit));
        });
    }
}

} // namespace

bool is_reading_name(std::string_view name)
{
    return !canonical(name).empty();
}

void add_reading(Readings& readings, std::string_view name, std::string_view value)
{
    const std::string key = canonical(name);
    if (key.empty())
        throw Error("unknown reading '{}'{}", name, did_you_mean(name, example_names()));

    double number = 0;
    const bool chromaticity = contains(chromaticity_names(), key);
    if (chromaticity || key.starts_with("crosstalk")) {
        number = parse_number(value);
    } else {
        const std::string unit = Sheet::Heading(name).unit;
        const bool bare = value.find_first_not_of("0123456789.,+-eE ") == std::string_view::npos;
        number = parse_quantity(fmt::format("{}{}", value,
                                            !bare          ? ""
                                            : unit.empty() ? " cd/m²"
                                                           : " " + unit),
                                Dimension::Luminance)
                     .value;
    }
    if (number < 0 || (chromaticity && number > 1))
        throw Error("{} cannot be {}", key, value);
    if (!readings.emplace(key, number).second)
        throw Error("{} is given twice", key);
}

Readings parse_readings(std::string_view text, const std::string& file_name, const std::string& serial,
                        Strings* passed_over)
{
    Readings readings;
    const auto account_for = [&](const Sheet& sheet, const std::function<bool(const std::string&)>& is_read) {
        sheet.require_plain_titles(serial, starts_with_reading);
        if (passed_over)
            for (const std::string& part : sheet.passed_over(is_read))
                passed_over->push_back(part);
    };
    if (const auto list = Sheet::read(text, file_name, heads_a_list)) {
        account_for(*list, [&](const std::string& cell) {
            const Sheet::Row& header = list->rows().front();
            return cell == header.cells[name_column(header)] ||
                   contains({"value", "unit"}, Sheet::Heading(cell).name);
        });
        read_rows(readings, *list, serial);
    } else if (const auto columns = Sheet::read(text, file_name, is_readings_header)) {
        account_for(*columns, is_reading_name);
        read_columns(readings, *columns, serial);
    } else if (const auto rows = Sheet::read(text, file_name, is_named_value)) {
        account_for(*rows, [](const std::string&) { return true; });
        read_rows(readings, *rows, serial);
    }
    if (readings.empty())
        throw Error("{} has no readings; their names are such as {}", file_name, join(example_names()));
    return readings;
}

} // namespace panelkit
