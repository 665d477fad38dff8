// SPDX-License-Identifier: MIT
#include "inspect/readings.h"

#include "inspect/sheet.h"
#include "spec/optical.h"
#include "util/error.h"

#include <algorithm>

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
    const std::string name = Sheet::Heading(cell).name;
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

bool is_header(const Sheet::Row& row)
{
    const auto readings = std::count_if(row.cells.begin(), row.cells.end(), is_reading_name);
    const bool has_serial = std::any_of(row.cells.begin(), row.cells.end(), [](const std::string& cell) {
        return Sheet::Heading(cell).name == "serial";
    });
    return readings + has_serial >= 2;
}

/// A near miss counts, so that a misspelt first row is an error and not a title.
bool is_named_value(const Sheet::Row& row)
{
    return row.cells.size() >= 2 &&
           (is_reading_name(row.cells[0]) ||
            (row.cells[1].find_first_of("0123456789") == 0 && row.cells[0].size() < 14 &&
             closest_name(row.cells[0], example_names())));
}

void read_columns(Readings& readings, const Sheet& sheet, const std::string& serial)
{
    const Sheet::Row& header = sheet.rows().front();
    const std::vector<Sheet::Row> rows = sheet.rows_of(serial);
    for (const Sheet::Row& row : rows) {
        sheet.at(row, [&] {
            if (&row != &rows.front())
                throw Error("a second row for the same unit; tell units apart by a column headed 'serial'");
            for (size_t i = 0; i < row.cells.size(); i++)
                if (!row.cells[i].empty() &&
                    !contains({"serial", "note", "date", "operator"}, Sheet::Heading(header.cells[i]).name))
                    add_reading(readings, header.cells[i], sheet.with_decimal_point(row.cells[i]));
        });
    }
}

void read_rows(Readings& readings, const Sheet& sheet)
{
    for (const Sheet::Row& row : sheet.rows()) {
        sheet.at(row, [&] {
            if (row.cells.size() < 2 || row.cells.size() > 3)
                throw Error("expected a name, a value and perhaps a unit");
            if (row.cells.size() == 3 && row.cells[2].find_first_of("0123456789") == 0)
                throw Error("'{}' is no unit; is a decimal comma splitting the value?", row.cells[2]);
            const std::string unit = row.cells.size() == 3 && row.cells[2] != "-" ? " " + row.cells[2] : "";
            add_reading(readings, row.cells[0], sheet.with_decimal_point(row.cells[1]) + unit);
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

Readings parse_readings(std::string_view text, const std::string& file_name, const std::string& serial)
{
    Readings readings;
    if (const auto columns = Sheet::read(text, file_name, is_header))
        read_columns(readings, *columns, serial);
    else if (const auto rows = Sheet::read(text, file_name, is_named_value))
        read_rows(readings, *rows);
    if (readings.empty())
        throw Error("{} has no readings; their names are such as {}", file_name, join(example_names()));
    return readings;
}

} // namespace panelkit
