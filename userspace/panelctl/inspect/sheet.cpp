// SPDX-License-Identifier: MIT
#include "inspect/sheet.h"

#include "util/error.h"

#include <algorithm>
#include <set>
#include <utility>

namespace panelkit
{
namespace
{

constexpr char separators[] = {';', '\t', ',', '='};

/// `unclosed` becomes the line of a quote that never ends, if there is one.
std::vector<Sheet::Row> split_rows(std::string_view text, char separator, int& unclosed)
{
    std::vector<Sheet::Row> rows;
    Sheet::Row row{1};
    std::string cell;
    int line = 1;
    const auto end_cell = [&] {
        row.cells.emplace_back(trim(replace_all(cell, "\u00a0", " ")));
        cell.clear();
    };
    const auto end_row = [&] {
        end_cell();
        while (!row.cells.empty() && row.cells.back().empty())
            row.cells.pop_back();
        if (!row.cells.empty())
            rows.push_back(std::move(row));
        row = {line};
    };

    unclosed = 0;
    for (size_t i = 0; i < text.size(); i++) {
        const char c = text[i];
        line += c == '\n';
        if (unclosed && c == '"' && text.substr(i + 1).starts_with('"'))
            cell += text[i++];
        else if (c == '"' && (unclosed || trim(cell).empty()))
            unclosed = unclosed ? 0 : line;
        else if (!unclosed && c == separator)
            end_cell();
        else if (!unclosed && c == '\n')
            end_row();
        else
            cell += c;
    }
    end_row();
    return rows;
}

enum class Mark { Absent, Decimal, Doubtful };

/// What `mark` is in a cell that starts with a number: "0,5" and "12,25" are decimals, "1,250" may not be.
Mark role_of(char mark, std::string_view cell)
{
    constexpr std::string_view digits = "0123456789";
    const size_t at = cell.find_first_not_of(digits);
    if (at == 0 || at == std::string_view::npos || cell[at] != mark)
        return Mark::Absent;
    const size_t after = std::min(cell.find_first_not_of(digits, at + 1), cell.size());
    if (after == at + 1 || cell.find(mark, after) != std::string_view::npos)
        return Mark::Absent;
    return after - at == 4 && at <= 3 && cell[0] != '0' ? Mark::Doubtful : Mark::Decimal;
}

/// A number, bare or with the unit of a reading or a size; not "3 May".
bool is_measurement(const std::string& cell)
{
    const size_t end = std::min(cell.find_first_not_of("0123456789.,+-eE "), cell.size());
    const std::string unit = to_lower(cell.substr(end));
    return cell.find_first_of("0123456789") < end &&
           (unit.starts_with("cd") || contains({"", "nit", "nits", "fl", "%", "mm", "um", "µm", "px"}, unit));
}

bool is_paperwork(const Sheet::Heading& heading)
{
    return contains({"date", "time", "lot", "operator", "remark", "remarks"}, heading.name);
}

bool is_serial(const std::string& cell)
{
    return Sheet::Heading(cell).name == "serial";
}

/// Past the end if there is none.
size_t serial_column(const Strings& header)
{
    return std::find_if(header.begin(), header.end(), is_serial) - header.begin();
}

} // namespace

Sheet::Heading::Heading(std::string_view cell)
{
    std::string text = to_lower(cell);
    if (const size_t open = text.find_first_of("(["); open != std::string::npos) {
        unit = trim(std::string_view(text).substr(open + 1, text.find_first_of(")]") - open - 1));
        text.erase(open);
    }
    name = replace_all(join(split_words(replace_all(text, "_", " ")), "-"), "gray", "grey");
    if (unit.empty() && (name.ends_with("-mm") || name.ends_with("-px"))) {
        unit = name.substr(name.size() - 2);
        name.erase(name.size() - 3);
    }
    if (name.starts_with("serial") || name == "sn" || name == "s/n")
        name = "serial";
}

bool Sheet::Heading::may_be_serial() const
{
    return contains({"serial", "unit", "id", "unit-id", "unit-no", "unit-number"}, name);
}

bool Sheet::is_remark(const Heading& heading, std::string_view cell, const Strings& known)
{
    return is_paperwork(heading) ||
           (cell.find_first_of("0123456789.+-") != 0 && !closest_name(heading.name, known));
}

std::optional<Sheet> Sheet::read(std::string_view text, const std::string& file_name,
                                 const std::function<bool(const Row&)>& is_first)
{
    // The separator that cuts the first row into most cells.
    std::optional<Sheet> best;
    int best_unclosed = 0;
    for (const char separator : separators) {
        Sheet sheet;
        int unclosed = 0;
        sheet.rows_ = split_rows(text, separator, unclosed);
        sheet.rows_.erase(sheet.rows_.begin(),
                          std::find_if(sheet.rows_.begin(), sheet.rows_.end(), is_first));
        if (sheet.rows_.empty() ||
            (best && sheet.rows_.front().cells.size() <= best->rows_.front().cells.size()))
            continue;
        sheet.semicolons_ = separator == ';';
        best = std::move(sheet);
        best_unclosed = unclosed;
    }
    if (!best)
        return best;
    if (best_unclosed)
        throw Error("{}:{}: a quote is never closed", file_name, best_unclosed);

    best->file_name_ = file_name;
    for (int line = 1; line < best->rows_.front().line; line++) {
        const std::string_view title = text.substr(0, text.find('\n'));
        if (title.find_first_not_of(";,\t\r\" ") != std::string_view::npos)
            best->titles_.push_back({line, {std::string(trim(title))}});
        text.remove_prefix(std::min(title.size() + 1, text.size()));
    }

    // Beside a "value" column, "unit" is that of the value.
    Strings& header = best->rows_.front().cells;
    const bool has_values = std::any_of(
        header.begin(), header.end(), [](const std::string& cell) { return Heading(cell).name == "value"; });
    const auto stand_in = std::find_if(header.begin(), header.end(), [&](const std::string& cell) {
        const Heading heading(cell);
        return heading.may_be_serial() && !(has_values && heading.name == "unit");
    });
    if (stand_in != header.end() && std::none_of(header.begin(), header.end(), is_serial))
        best->serial_heading_ = std::exchange(*stand_in, "serial");

    for (const Row& row : best->rows_) {
        for (const std::string& cell : row.cells) {
            best->has_decimal_comma_ |= role_of(',', cell) == Mark::Decimal;
            best->has_decimal_point_ |= role_of('.', cell) == Mark::Decimal;
        }
    }
    return best;
}

void Sheet::require_plain_titles(const std::string& serial,
                                 const std::function<bool(const std::string&)>& is_data) const
{
    const auto check = [&](const Row& title, Strings cells) {
        std::erase(cells, "");
        for (size_t i = 0; i < cells.size(); i++) {
            const std::string next = i + 1 < cells.size() ? cells[i + 1] : "";
            const bool names_unit = is_serial(cells[i]) && !next.empty();
            if (names_unit && !serial.empty() && to_lower(next) != to_lower(serial))
                throw Error("{}:{}: this is the file of '{}', not of '{}'", file_name_, title.line, next,
                            serial);
            if (is_data(cells[i]) ||
                (is_measurement(next) && !names_unit && !is_paperwork(Heading(cells[i]))))
                throw Error(
                    "{}:{}: '{}' looks like data, but the table starts at line {}; correct its name or "
                    "separator, or put # before a title",
                    file_name_, title.line, title.cells[0], rows_.front().line);
        }
    };
    for (const Row& title : titles_) {
        if (title.cells[0].starts_with('#'))
            continue;
        for (const char separator : separators) {
            int unclosed = 0;
            for (const Row& row : split_rows(title.cells[0], separator, unclosed))
                check(title, row.cells);
        }
    }
}

Strings Sheet::passed_over(const std::function<bool(const std::string&)>& is_read) const
{
    Strings parts;
    for (const Row& title : titles_)
        parts.push_back(fmt::format("{}:{}: the title '{}'", file_name_, title.line, title.cells[0]));
    for (const std::string& cell : rows_.front().cells)
        if (!is_serial(cell) && !is_read(cell))
            parts.push_back(fmt::format("{}: the column '{}'", file_name_, cell));
    if (!serial_heading_.empty())
        parts.push_back(fmt::format("{}: any row of another '{}', which is taken for the serial", file_name_,
                                    serial_heading_));
    return parts;
}

std::vector<Sheet::Row> Sheet::rows_of(const std::string& serial) const
{
    const Strings& header = rows_.front().cells;
    if (std::count_if(header.begin(), header.end(), is_serial) > 1)
        throw Error("{} has more than one serial column", file_name_);
    const size_t column = serial_column(header);
    const bool has_serials = column < header.size();
    if (has_serials && serial.empty())
        throw Error("{} has a serial column; say which unit with --serial", file_name_);

    std::vector<Row> own;
    for (auto row = rows_.begin() + 1; row != rows_.end(); ++row) {
        if (row->cells.size() > header.size())
            throw Error("{}:{}: {} cells under {} headings; is a decimal comma splitting a value?",
                        file_name_, row->line, row->cells.size(), header.size());
        if (has_serials && (column >= row->cells.size() || row->cells[column].empty()))
            throw Error("{}:{}: the serial is empty", file_name_, row->line);
        if (!has_serials || to_lower(row->cells[column]) == to_lower(serial))
            own.push_back(*row);
    }
    if (has_serials && own.empty())
        throw Error("{} has no row for the serial '{}'", file_name_, serial);
    return own;
}

Strings Sheet::cells_under(size_t column) const
{
    Strings cells;
    for (auto row = rows_.begin() + 1; row != rows_.end(); ++row)
        cells.push_back(column < row->cells.size() ? row->cells[column] : "");
    return cells;
}

void Sheet::require_no_row_numbers(bool shows_several_units) const
{
    const Strings& header = rows_.front().cells;
    const bool has_unit_column = std::any_of(header.begin(), header.end(), [](const std::string& cell) {
        const Heading heading(cell);
        return heading.may_be_serial() && heading.name.starts_with("unit-");
    });
    if (Heading(serial_heading_).name != "id" || (shows_several_units && !has_unit_column))
        return;

    // Rows may have been sorted, deleted or added ("2a", "Total") since they were numbered.
    const Strings cells = cells_under(serial_column(header));
    const auto is_low = [](const std::string& cell) { return parse_integer(cell).value_or(100) < 100; };
    Strings low;
    std::copy_if(cells.begin(), cells.end(), std::back_inserter(low), is_low);
    if (cells.size() > 1 && !low.empty() && std::set(low.begin(), low.end()).size() == low.size())
        throw Error("{}: the column '{}' may number the rows and not the units; head it 'Serial' if each row "
                    "is another unit, or else 'Remark'",
                    file_name_, serial_heading_);
}

std::string Sheet::with_decimal_point(const std::string& cell) const
{
    if (role_of('.', cell) == Mark::Doubtful && (has_decimal_comma_ || (semicolons_ && !has_decimal_point_)))
        throw Error(
            "the point in '{}' may separate thousands; write it without, or with another number of decimals",
            cell);
    if (role_of(',', cell) == Mark::Doubtful && has_decimal_comma_ && !has_decimal_point_)
        return replace_all(cell, ",", ".");
    return cell;
}

void Sheet::at(const Row& row, const std::function<void()>& action) const
{
    try {
        action();
    } catch (const Error& error) {
        throw Error("{}:{}: {}", file_name_, row.line, error.what());
    }
}

} // namespace panelkit
