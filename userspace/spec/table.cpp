// SPDX-License-Identifier: MIT
// The only file that includes toml++.
#include "spec/table.h"

#include "util/error.h"

#define TOML_ENABLE_FORMATTERS 0
// toml++ 3.3 asserts on some malformed input that it goes on to reject properly.
#define TOML_ASSERT(expression) static_cast<void>(0)
#undef NDEBUG
#include <toml++/toml.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

namespace panelkit
{

struct Table::Document {
    std::string file_name;
    toml::table root;
    std::set<const toml::node*> consumed;
    std::map<const toml::table*, Strings> asked; ///< the keys that a table may have
    std::vector<NamedLimit> limits;
};

struct Table::Position {
    const toml::table* table;
    std::string path;
    std::shared_ptr<const Position> parent;

    std::string path_to(std::string_view key) const
    {
        return fmt::format("{}{}{}", path, path.empty() || key.empty() ? "" : ".", key);
    }

    static Table child(const Table& self, std::string_view key, const toml::table* table)
    {
        return {self.document_,
                std::make_shared<Position>(Position{table, self.position_->path_to(key), self.position_})};
    }

    static const toml::node& consume(const Table& self, std::string_view key)
    {
        if (!self.has(key)) {
            Strings strangers;
            for (const std::string& present : self.keys())
                if (!contains(self.document_->asked[self.position_->table], present))
                    strangers.push_back(present);
            if (const auto misspelt = closest_name(key, strangers))
                self.fail(*misspelt, fmt::format("'{0}' is missing; did you mean '{0}'?", key));
            self.fail("", fmt::format("'{}' is missing", key));
        }
        const toml::node* node = self.position_->table->get(key);
        self.document_->consumed.insert(node);
        return *node;
    }
};

namespace
{

/// toml++ recurses once for each part of a dotted key, without a bound.
void refuse_deep_keys(std::string_view text, const std::string& file_name)
{
    constexpr int max_dots = 200;
    int line = 1, dots = 0;
    char previous = 0;
    for (const char c : text) {
        if (c == '\n') {
            line++;
            dots = 0;
        } else if (c == '.' && previous != '.' && ++dots > max_dots) {
            throw Error("{}:{}: more than {} dots on one line", file_name, line, max_dots);
        }
        previous = c;
    }
}

/// A hint for what people type where TOML wants a quoted quantity: `min = 65 MHz`, `max = 3,3`.
std::string_view syntax_hint(std::string_view text, const toml::source_position& at)
{
    const Strings lines = split(text, '\n');
    if (at.line < 1 || at.line > lines.size())
        return "";
    const std::string& line = lines[at.line - 1];
    if (line.find("“") != std::string::npos || line.find("”") != std::string::npos)
        return "; use straight quotes";
    for (const std::string& field : split(line.substr(std::min(line.find('='), line.size())), '=')) {
        const std::string_view value = trim(field);
        if (!value.empty() && value[0] >= '0' && value[0] <= '9')
            return "; a value with a unit goes in quotes, with a decimal point: \"72.4 MHz\"";
    }
    return "";
}

int64_t integer_in(const Table& table, std::string_view key, const toml::node& node, int64_t min, int64_t max)
{
    if (!node.is_integer())
        table.fail(key, "expected a whole number, without quotes");
    const int64_t value = node.as_integer()->get();
    if (value < min || value > max)
        table.fail(key, fmt::format("{} is not within {} to {}", value, min, max));
    return value;
}

std::string string_in(const Table& table, std::string_view key, const toml::node& node)
{
    if (!node.is_string())
        table.fail(key, "expected text in quotes");
    if (trim(node.as_string()->get()).empty())
        table.fail(key, "the text is empty");
    return std::string(trim(node.as_string()->get()));
}

std::vector<const toml::node*> elements(const toml::node& node)
{
    if (!node.is_array())
        return {&node};
    std::vector<const toml::node*> all;
    for (const toml::node& element : *node.as_array())
        all.push_back(&element);
    return all;
}

} // namespace

Table::Table(std::shared_ptr<Document> document, std::shared_ptr<const Position> position)
    : document_(std::move(document)), position_(std::move(position))
{
}

Table Table::parse(std::string_view text, const std::string& file_name)
{
    refuse_deep_keys(text, file_name);
    auto document = std::make_shared<Document>();
    document->file_name = file_name;
    try {
        document->root = toml::parse(text);
    } catch (const toml::parse_error& error) {
        throw Error("{}:{}: not valid TOML: {}{}", file_name, error.source().begin.line, error.description(),
                    syntax_hint(text, error.source().begin));
    }
    auto position = std::make_shared<Position>(Position{&document->root});
    return {std::move(document), std::move(position)};
}

void Table::finish() const
{
    for (const std::string& key : keys()) {
        const toml::node* node = position_->table->get(key);
        if (!document_->consumed.contains(node)) {
            const Strings& known = document_->asked[position_->table];
            fail(key, contains(known, key) ? "this key has no effect here"
                                           : "unknown key" + did_you_mean(key, known));
        }
        for (const toml::node* element : elements(*node))
            if (element->is_table())
                Position::child(*this, key, element->as_table()).finish();
    }
}

bool Table::has(std::string_view key) const
{
    Strings& asked = document_->asked[position_->table];
    if (!contains(asked, key))
        asked.emplace_back(key);
    return position_->table->contains(key);
}

Strings Table::keys() const
{
    std::multimap<toml::source_position, std::string_view> by_position;
    for (const auto& [key, node] : *position_->table)
        by_position.emplace(key.source().begin, key.str());
    Strings names;
    for (const auto& [position, name] : by_position)
        names.emplace_back(name);
    return names;
}

bool Table::is_table(std::string_view key) const
{
    return has(key) && position_->table->get(key)->is_table();
}

bool Table::is_string(std::string_view key) const
{
    return has(key) && position_->table->get(key)->is_string();
}

Table Table::table(std::string_view key) const
{
    const toml::node& node = Position::consume(*this, key);
    if (!node.is_table())
        fail(key, fmt::format("expected a table: [{}] or {{ ... }}", position_->path_to(key)));
    return Position::child(*this, key, node.as_table());
}

std::optional<Table> Table::optional_table(std::string_view key) const
{
    return has(key) ? std::optional(table(key)) : std::nullopt;
}

std::vector<Table> Table::tables(std::string_view key) const
{
    std::vector<Table> all;
    if (!has(key))
        return all;
    for (const toml::node* element : elements(Position::consume(*this, key))) {
        if (!element->is_table())
            fail(key, fmt::format("expected tables: [[{}]]", position_->path_to(key)));
        all.push_back(
            Position::child(*this, fmt::format("{}[{}]", key, all.size() + 1), element->as_table()));
    }
    return all;
}

std::string Table::string(std::string_view key) const
{
    return string_in(*this, key, Position::consume(*this, key));
}

Strings Table::strings(std::string_view key) const
{
    Strings all;
    for (const toml::node* element : elements(Position::consume(*this, key)))
        all.push_back(string_in(*this, key, *element));
    return all;
}

int64_t Table::integer(std::string_view key, int64_t min, int64_t max) const
{
    return integer_in(*this, key, Position::consume(*this, key), min, max);
}

std::vector<int64_t> Table::integers(std::string_view key, int64_t min, int64_t max) const
{
    std::vector<int64_t> all;
    for (const toml::node* element : elements(Position::consume(*this, key)))
        all.push_back(integer_in(*this, key, *element, min, max));
    return all;
}

bool Table::boolean(std::string_view key) const
{
    const toml::node& node = Position::consume(*this, key);
    if (!node.is_boolean())
        fail(key, "expected true or false, without quotes");
    return node.as_boolean()->get();
}

Quantity Table::quantity(std::string_view key, Dimension dimension) const
{
    const toml::node& node = Position::consume(*this, key);
    std::string text;
    if (node.is_string())
        text = node.as_string()->get();
    else if (node.is_integer())
        text = fmt::format("{}", node.as_integer()->get());
    else if (node.is_floating_point())
        text = fmt::format("{}", node.as_floating_point()->get());
    else
        fail(key, dimension == Dimension::Number ? "expected a number"
                                                 : "expected a number and a unit, in quotes");
    try {
        return parse_quantity(text, dimension);
    } catch (const Error& error) {
        fail(key, error.what());
    }
}

std::optional<Table> Table::parent() const
{
    return position_->parent ? std::optional(Table(document_, position_->parent)) : std::nullopt;
}

void Table::record(const Limit& limit) const
{
    document_->limits.push_back({position_->path, limit});
}

const std::vector<NamedLimit>& Table::limits_read() const
{
    return document_->limits;
}

void Table::fail(std::string_view key, std::string_view message) const
{
    const auto entry = position_->table->find(key);
    const auto& where = entry == position_->table->end() ? position_->table->source() : entry->first.source();
    const std::string path = position_->path_to(key);
    throw Error("{}:{}: {}{}{}", document_->file_name, std::max(where.begin.line, 1U), path,
                path.empty() ? "" : ": ", message);
}

} // namespace panelkit
