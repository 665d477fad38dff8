// SPDX-License-Identifier: MIT
#include "trace/writer.h"

#include "trace/payload.h"
#include "util/error.h"

namespace panelkit
{

std::string to_line(const Record& record)
{
    constexpr size_t readable_size = 256;

    std::string line = fmt::format("{} {}", record.time.count(), record.kind);
    for (const auto& [key, value] : record.fields)
        line += fmt::format(" {}={}", key, value);
    if (record.payload.size() > readable_size)
        line += " zdata=" + to_hex(deflate(record.payload));
    else if (!record.payload.empty())
        line += " data=" + to_hex(record.payload);
    return line + "\n";
}

TraceWriter::TraceWriter(const std::string& path) : path_(path), file_(path, std::ios::binary)
{
    if (!file_)
        throw_errno("cannot create", path);
    file_ << trace_magic << ' ' << trace_version << '\n';
}

void TraceWriter::close()
{
    file_.close();
    if (!file_)
        throw_errno("cannot write", path_);
}

} // namespace panelkit
