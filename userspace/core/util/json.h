// SPDX-License-Identifier: MIT
#pragma once

#include <concepts>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace panelkit
{

/// A JSON value. It keeps nlohmann-json, which is slow to compile, in one file.
class Json
{
public:
    Json(); ///< null
    Json(bool value);
    Json(int64_t value);
    Json(double value);
    Json(std::string_view value);
    Json(const std::string& value) : Json(std::string_view(value)) {}
    Json(const char* value) : Json(std::string_view(value)) {}
    Json(std::integral auto value) : Json(static_cast<int64_t>(value)) {}
    template <typename T>
    Json(const std::vector<T>& values) : Json(array())
    {
        for (const T& value : values)
            push(value);
    }
    Json(const Json& other);
    Json& operator=(const Json& other);
    ~Json();

    static Json object();
    static Json array();

    /// Members keep the order in which they were first set.
    Json& set(std::string_view key, const Json& value);
    /// Sets every member of the object `other`.
    Json& merge(const Json& other);
    Json& push(const Json& value);

    /// The whole of `text`, nested at most 32 deep.
    static Json parse(std::string_view text);
    // A member of an object. Each throws if it is absent or of another type.
    int64_t integer_at(std::string_view key) const;
    std::string string_at(std::string_view key) const;
    std::vector<std::string> strings_at(std::string_view key) const;

    /// Indented, with a final newline. Bytes that are not UTF-8 become U+FFFD.
    std::string dump() const;

private:
    struct Value;
    std::unique_ptr<Value> value_;
};

} // namespace panelkit
