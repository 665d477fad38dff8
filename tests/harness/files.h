// SPDX-License-Identifier: MIT
#pragma once

#include <string>

namespace panelkit::test
{

/// A folder that is removed with this object.
class TempDir
{
public:
    TempDir();
    TempDir(const TempDir&) = delete;
    ~TempDir();

    const std::string& path() const { return path_; }
    /// Makes the folders on the way, and returns the file's path.
    std::string write(const std::string& name, std::string_view contents) const;

private:
    std::string path_;
};

/// The blob that `dtc -@` makes of `source`, which follows "/dts-v1/;".
std::string compile_dts(const std::string& source);

} // namespace panelkit::test
