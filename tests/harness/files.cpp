// SPDX-License-Identifier: MIT
#include "harness/files.h"

#include "util/error.h"
#include "util/file.h"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <filesystem>

namespace panelkit::test
{

TempDir::TempDir() : path_(std::filesystem::temp_directory_path() / "panelkit-test-XXXXXX")
{
    if (!::mkdtemp(path_.data()))
        throw_errno("cannot make", path_);
}

TempDir::~TempDir()
{
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

std::string TempDir::write(const std::string& name, std::string_view contents) const
{
    const std::filesystem::path file = path_ + "/" + name;
    std::filesystem::create_directories(file.parent_path());
    write_file(file, contents);
    return file;
}

std::string compile_dts(const std::string& source)
{
    const TempDir folder;
    const std::string input = folder.write("in.dts", "/dts-v1/;\n" + source),
                      output = folder.path() + "/out.dtb";
    const char* const argv[] = {"dtc", "-q", "-@", "-o", output.c_str(), input.c_str(), nullptr};
    pid_t pid = 0;
    int status = 0;
    if (::posix_spawnp(&pid, "dtc", nullptr, nullptr, const_cast<char* const*>(argv), environ) != 0 ||
        ::waitpid(pid, &status, 0) != pid || status != 0)
        throw std::runtime_error("dtc failed on:\n" + source);
    return read_file(output, MiB);
}

} // namespace panelkit::test
