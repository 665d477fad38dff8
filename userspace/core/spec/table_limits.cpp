// SPDX-License-Identifier: MIT
// The part of Table that is built on its plain readers: choices, citations and limits.
#include "spec/table.h"
#include "util/format.h"

#include <algorithm>

namespace panelkit
{
namespace
{

size_t index_of(const Table& table, std::string_view key, const std::string& value, const Strings& names)
{
    const auto found = std::find_if(names.begin(), names.end(), [&](const std::string& name) {
        return to_lower(name) == to_lower(value);
    });
    if (found != names.end())
        return found - names.begin();
    table.reject(key, fmt::format("unknown value '{}'{}", value, did_you_mean(value, names)));
    return 0;
}

Table limit_table(const Table& table, std::string_view key)
{
    if (table.has(key) && !table.is_table(key))
        table.reject(key, "expected a limit: { min = ..., typ = ..., max = ... }");
    return table.table(key);
}

/// For a table that is about to be refused as incomplete: a misspelling is the likelier cause.
void blame_misspelling(const Table& table, const Strings& expected)
{
    for (const std::string& key : table.keys())
        if (const auto meant = closest_name(key, expected); meant && !table.has(*meant))
            table.reject(key, fmt::format("unknown key; did you mean '{}'?", *meant));
}

} // namespace

Strings Table::entries() const
{
    Strings names = keys();
    std::erase_if(names, [](const std::string& name) { return name == "source" || name == "basis"; });
    return names;
}

size_t Table::choice(std::string_view key, const Strings& names) const
{
    return index_of(*this, key, string(key), names);
}

Strings Table::choices(std::string_view key, const Strings& names) const
{
    Strings values = strings(key);
    for (std::string& value : values)
        if (const size_t index = index_of(*this, key, value, names); index < names.size())
            value = names[index];
    return values;
}

std::string Table::string_or(std::string_view key, std::string_view fallback) const
{
    return has(key) ? string(key) : std::string(fallback);
}

int Table::integer_or(std::string_view key, int min, int max, int fallback) const
{
    return has(key) ? static_cast<int>(integer(key, min, max)) : fallback;
}

bool Table::boolean_or(std::string_view key, bool fallback) const
{
    return has(key) ? boolean(key) : fallback;
}

Citation Table::citation(std::string_view key) const
{
    // The outer ones are read too, so that a default which every limit overrides is not an unknown key.
    std::optional<Citation> nearest;
    for (std::optional<Table> table = *this; table; table = table->parent()) {
        const bool has_source = table->has("source");
        if (!table->has("basis") && !has_source)
            continue;
        const Citation own{static_cast<Basis>(table->choice("basis", {"datasheet", "reference", "assumed"})),
                           table->string("source"), location(key)};
        if (!nearest)
            nearest = own;
    }
    if (!nearest)
        reject("source", "'source' and 'basis' are missing, here and in the tables around it");
    return nearest.value_or(Citation{});
}

Limit Table::as_limit(Dimension dimension, bool typical_suffices) const
{
    Limit limit;
    bool readable = true;
    // The last one read sets the unit of reports.
    const std::pair<const char*, std::optional<double>*> fields[] = {
        {"typ", &limit.typ}, {"max", &limit.max}, {"min", &limit.min}};
    for (const auto& [key, field] : fields) {
        if (!has(key))
            continue;
        const Quantity value = quantity(key, dimension);
        *field = value.value;
        limit.unit = value.unit;
        readable = readable && !has_error(key);
    }
    if (!limit.min && !limit.max && !(typical_suffices && limit.typ)) {
        blame_misspelling(*this, {"min", "typ", "max"});
        reject("", "a limit needs 'min' or 'max'");
    }
    if (readable && limit.min && limit.above(*limit.min))
        reject("min",
               fmt::format("min {} is above max {}", limit.format(*limit.min), limit.format(*limit.max)));
    else if (readable && limit.typ && !limit.admits(*limit.typ))
        reject("typ",
               fmt::format("typ {} is outside the limit, {}", limit.format(*limit.typ), limit.range()));
    limit.citation = citation();
    record(limit);
    return limit;
}

Limit Table::limit(std::string_view key, Dimension dimension) const
{
    return limit_table(*this, key).as_limit(dimension);
}

std::optional<Limit> Table::optional_limit(std::string_view key, Dimension dimension) const
{
    return has(key) ? std::optional(limit(key, dimension)) : std::nullopt;
}

std::optional<Limit> Table::optional_nominal(std::string_view key, Dimension dimension) const
{
    return has(key) ? std::optional(limit_table(*this, key).as_limit(dimension, true)) : std::nullopt;
}

} // namespace panelkit
