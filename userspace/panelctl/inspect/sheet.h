// SPDX-License-Identifier: MIT
#pragma once

#include "util/file.h"
#include "util/text.h"

#include <functional>

namespace panelkit
{

inline constexpr size_t max_sheet_size = 4 * MiB;

/// CSV as spreadsheets save it: commas, semicolons or tabs, quotes, a decimal point or comma, title rows.
class Sheet
{
public:
    struct Row {
        int line = 0;
        Strings cells; ///< trimmed, without the empty ones at the end
    };

    /// "Diameter (mm)", "diameter_mm" and "Diameter [mm]" are all {"diameter", "mm"}.
    struct Heading {
        std::string name, unit;
        explicit Heading(std::string_view cell);
        /// "Serial", or one such as "Unit" or "ID" that stands for it where there is no such column.
        bool may_be_serial() const;
    };

    /// Whether a cell under a heading that is none of `known` can be passed over: it holds a remark or a
    /// date,
    /// and the heading is no misspelling. A number is never dropped in silence.
    static bool is_remark(const Heading& heading, std::string_view cell, const Strings& known);

    /// Takes the separator under which some row `is_first`, and drops the rows above that one. Nothing if
    /// there is none. `text` is as decode_text() returns it.
    static std::optional<Sheet> read(std::string_view text, const std::string& file_name,
                                     const std::function<bool(const Row&)>& is_first);

    /// Throws if a row that was dropped as a title holds data under any separator: a name and a number,
    /// another unit's serial, or a cell that `is_data`.
    void require_plain_titles(const std::string& serial,
                              const std::function<bool(const std::string&)>& is_data) const;

    /// For the report: the titles, and the columns whose heading is not `is_read`.
    Strings passed_over(const std::function<bool(const std::string&)>& is_read) const;

    /// Never empty, and without blank rows.
    const std::vector<Row>& rows() const { return rows_; }

    /// The rows below a header that are for this unit. Without a serial column, all of them; with one, a unit
    /// that has no row is an error. So is a row that is longer than the header.
    std::vector<Row> rows_of(const std::string& serial) const;

    /// Throws if an "ID" stands for the serial and may count the rows, as rows_of() would then keep only one
    /// of a unit's. A list that `shows_several_units` must tell them apart somehow, so there the ID is
    /// believed unless another column could do so.
    void require_no_row_numbers(bool shows_several_units) const;

    /// The cells below the header in one column, for every unit.
    Strings cells_under(size_t column) const;

    /// A cell that holds a number, with a decimal point. What the whole sheet does not settle is an error.
    std::string with_decimal_point(const std::string& cell) const;

    /// Runs `action`, putting the file and the row's line before its error.
    void at(const Row& row, const std::function<void()>& action) const;

private:
    std::string file_name_;
    std::string serial_heading_; ///< as written, if it only stands for "serial"
    std::vector<Row> titles_;    ///< each line whole, as one cell
    std::vector<Row> rows_;
    bool has_decimal_comma_ = false, has_decimal_point_ = false, semicolons_ = false;
};

} // namespace panelkit
