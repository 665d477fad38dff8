// SPDX-License-Identifier: MIT
#include "util/json.h"

#include "util/error.h"
#include "util/text.h"

#include <nlohmann/json.hpp>

#include <cmath>
#include <cstdlib>

namespace panelkit
{

struct Json::Value { // NOLINT(bugprone-exception-escape): a null value allocates nothing
    nlohmann::ordered_json json;
};

Json::Json() : value_(std::make_unique<Value>()) {}

Json::Json(bool value) : Json()
{
    value_->json = value;
}

Json::Json(int64_t value) : Json()
{
    value_->json = value;
}

Json::Json(double value) : Json()
{
    // Twelve digits drop the noise of unit conversions: 72.4, not 72.40000000000001.
    value = std::strtod(format_number(value, 12).c_str(), nullptr);
    if (std::abs(value) < 1e15 && value == std::floor(value))
        value_->json = static_cast<int64_t>(value);
    else
        value_->json = value;
}

Json::Json(std::string_view value) : Json()
{
    value_->json = value;
}

Json::Json(const Json& other) : value_(std::make_unique<Value>(*other.value_)) {}

Json& Json::operator=(const Json& other)
{
    if (this != &other)
        *value_ = *other.value_;
    return *this;
}

Json::~Json() = default;

Json Json::object()
{
    Json result;
    result.value_->json = nlohmann::ordered_json::object();
    return result;
}

Json Json::array()
{
    Json result;
    result.value_->json = nlohmann::ordered_json::array();
    return result;
}

Json& Json::set(std::string_view key, const Json& value)
{
    value_->json[std::string(key)] = value.value_->json;
    return *this;
}

Json& Json::merge(const Json& other)
{
    if (!other.value_->json.is_null())
        value_->json.update(other.value_->json);
    return *this;
}

Json& Json::push(const Json& value)
{
    value_->json.push_back(value.value_->json);
    return *this;
}

Json Json::parse(std::string_view text)
{
    Json result;
    try {
        result.value_->json = nlohmann::ordered_json::parse(text, [](int depth, auto, auto&) {
            if (depth > 32)
                throw Error("it is nested too deep");
            return true;
        });
    } catch (const nlohmann::json::exception&) {
        throw Error("it is not valid JSON");
    }
    return result;
}

int64_t Json::integer_at(std::string_view key) const
{
    const auto member = value_->json.find(key);
    if (member == value_->json.end() || !member->is_number_integer())
        throw Error("'{}' is not there as a whole number", key);
    return member->get<int64_t>();
}

std::string Json::string_at(std::string_view key) const
{
    const auto member = value_->json.find(key);
    if (member == value_->json.end() || !member->is_string())
        throw Error("'{}' is not there as a string", key);
    return member->get<std::string>();
}

std::vector<std::string> Json::strings_at(std::string_view key) const
{
    const auto member = value_->json.find(key);
    if (member == value_->json.end() || !member->is_array() ||
        !std::all_of(member->begin(), member->end(), [](const auto& item) { return item.is_string(); }))
        throw Error("'{}' is not there as a list of strings", key);
    return member->get<std::vector<std::string>>();
}

std::string Json::dump() const
{
    return value_->json.dump(2, ' ', false, nlohmann::ordered_json::error_handler_t::replace) + '\n';
}

} // namespace panelkit
