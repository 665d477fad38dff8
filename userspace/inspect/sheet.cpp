// SPDX-License-Identifier: MIT
#include "inspect/sheet.h"

#include "util/error.h"

#include <algorithm>

namespace panelkit
{
namespace
{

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
    if (name == "serial-number" || name == "sn" || name == "s/n")
        name = "serial";
}

bool Sheet::is_remark(const Heading& heading, std::string_view cell, const Strings& known)
{
    return contains({"date", "time", "lot", "operator", "remark", "remarks"}, heading.name) ||
           (cell.find_first_of("0123456789.+-") != 0 && !closest_name(heading.name, known));
}

std::optional<Sheet> Sheet::read(std::string_view text, const std::string& file_name,
                                 const std::function<bool(const Row&)>& is_first)
{
    // The separator that cuts the first row into most cells.
    std::optional<Sheet> best;
    int best_unclosed = 0;
    for (const char separator : {';', '\t', ',', '='}) {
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
    for (const Row& row : best->rows_) {
        for (const std::string& cell : row.cells) {
            best->has_decimal_comma_ |= role_of(',', cell) == Mark::Decimal;
            best->has_decimal_point_ |= role_of('.', cell) == Mark::Decimal;
        }
    }
    return best;
}

std::vector<Sheet::Row> Sheet::rows_of(const std::string& serial) const
{
    const Strings& header = rows_.front().cells;
    const size_t column =
        std::find_if(header.begin(), header.end(),
                     [](const std::string& cell) { return Heading(cell).name == "serial"; }) -
        header.begin();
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
