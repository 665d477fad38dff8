// SPDX-License-Identifier: MIT
#pragma once

#include "trace/record.h"

#include <functional>

namespace panelkit
{

using RecordSink = std::function<void(Record&)>;

/// Turns a trace into records as its bytes arrive, holding no more than one record. Errors, the sink's
/// included, start with "name:line:".
class TraceParser
{
public:
    TraceParser(std::string name, RecordSink sink) : name_(std::move(name)), sink_(std::move(sink)) {}

    void feed(std::string_view bytes);
    /// Throws if the bytes stopped inside a record or there were none.
    void finish();

private:
    void parse_line(std::string_view line);
    void parse_header(std::string_view line);
    void parse_field(std::string_view word);

    std::string name_;
    RecordSink sink_;
    std::string partial_line_;
    Record record_;
    size_t raw_left_ = 0;
    size_t line_number_ = 1;
    bool has_header_ = false;
    GuestTime last_time_{};
};

void read_trace_file(const std::string& path, const RecordSink& sink);

} // namespace panelkit
