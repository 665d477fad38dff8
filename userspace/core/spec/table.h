// SPDX-License-Identifier: MIT
#pragma once

#include "check/limit.h"
#include "util/text.h"

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace panelkit
{

/// A limit as it stands in the file, under its dotted key.
struct NamedLimit {
    std::string key;
    Limit limit;
};

/// A strict view of one TOML table. Reading a key consumes it, and finish() rejects every key of the file
/// that nobody consumed, so a misspelt limit is never silently dropped. Errors start with "file:line: key:".
class Table
{
public:
    /// With `All`, an error is noted, the reader returns a placeholder, and finish() throws for all of them.
    enum class Errors { First, All };

    /// `text` is UTF-8, as decode_text() returns it.
    static Table parse(std::string_view text, const std::string& file_name, Errors errors = Errors::First);
    /// On the root, before anything is read from its tables: adds what `base` has and this file lacks.
    void inherit(std::string_view base, const std::string& base_name) const;

    /// Rejects the keys that nobody read. The root's throws if the file has any error, so it must come last.
    void finish() const;

    bool has(std::string_view key) const;
    /// In the order of the file. Does not consume them.
    Strings keys() const;
    /// The keys other than `source` and `basis`, for a table whose entries the file's author names.
    Strings entries() const;
    bool is_table(std::string_view key) const;
    bool is_string(std::string_view key) const;

    Table table(std::string_view key) const;
    std::optional<Table> optional_table(std::string_view key) const;
    /// An array of tables; none if the key is absent.
    std::vector<Table> tables(std::string_view key) const;

    // Each of these requires its key; ask has() first for an optional one.
    std::string string(std::string_view key) const;
    Strings strings(std::string_view key) const; ///< one string is a list of one
    int64_t integer(std::string_view key, int64_t min, int64_t max) const;
    std::vector<int64_t> integers(std::string_view key, int64_t min, int64_t max) const;
    bool boolean(std::string_view key) const;
    /// A string with a unit; for Dimension::Number also a TOML number.
    Quantity quantity(std::string_view key, Dimension dimension) const;
    /// The index in `names` of the key's string.
    size_t choice(std::string_view key, const Strings& names) const;
    /// A list of strings, each one of `names`.
    Strings choices(std::string_view key, const Strings& names) const;

    std::string string_or(std::string_view key, std::string_view fallback) const;
    int integer_or(std::string_view key, int min, int max, int fallback) const;
    bool boolean_or(std::string_view key, bool fallback) const;

    /// `source` and `basis` of this table or, where it has neither, of the nearest one around it.
    /// Its location is the line of `key`, or else of this table.
    Citation citation(std::string_view key = {}) const;
    /// key = { min, typ, max, source, basis }, with at least one of min and max.
    Limit limit(std::string_view key, Dimension dimension) const;
    std::optional<Limit> optional_limit(std::string_view key, Dimension dimension) const;
    /// The same, where `typ` alone will do.
    std::optional<Limit> optional_nominal(std::string_view key, Dimension dimension) const;
    /// This table's own min, typ and max as a limit, for a rule that has other keys beside them.
    Limit as_limit(Dimension dimension, bool typical_suffices = false) const;
    /// Every limit read from the file so far.
    const std::vector<NamedLimit>& limits_read() const;

    /// An error at the line of `key`, or of the table if the key is empty or absent. It is left out if that
    /// key or table already has one, as it is then likely to be about a placeholder.
    void reject(std::string_view key, std::string_view message) const;
    /// The same, where reading cannot go on.
    [[noreturn]] void fail(std::string_view key, std::string_view message) const;
    /// Whether the key, or with an empty key the table, has an error so far.
    bool has_error(std::string_view key) const;
    /// What `key` may hold depends on `other`, so it gets no errors of its own if `other` has one.
    void depends(std::string_view key, std::string_view other) const;

private:
    struct Document;
    struct Position;
    Table(std::shared_ptr<Document> document, std::shared_ptr<const Position> position);
    std::optional<Table> parent() const;
    Location location(std::string_view key) const;
    void record(const Limit& limit) const;

    std::shared_ptr<Document> document_;
    std::shared_ptr<const Position> position_;
};

} // namespace panelkit
