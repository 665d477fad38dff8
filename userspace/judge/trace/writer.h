// SPDX-License-Identifier: MIT
#pragma once

#include "trace/record.h"

#include <fstream>

namespace panelkit
{

/// The record as a line of plain text, with its newline.
std::string to_line(const Record& record);

/// Stores a trace as plain text, record by record.
class TraceWriter
{
public:
    explicit TraceWriter(const std::string& path);
    void write(const Record& record) { file_ << to_line(record); }
    /// Throws if anything could not be written.
    void close();

private:
    std::string path_;
    std::ofstream file_;
};

} // namespace panelkit
