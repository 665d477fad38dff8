// SPDX-License-Identifier: MIT
#include "guest/share.h"

#include "util/error.h"
#include "util/file.h"

namespace panelkit
{

std::string share_path(std::string_view relative)
{
    static const std::string share = [] {
        const std::string program = real_path("/proc/self/exe").value_or("");
        const std::string folder = program.substr(0, program.rfind('/')) + "/../share/panelkit";
        if (!is_directory(folder + "/scripts"))
            throw Error("panelsim's data is missing from {}; run it where it was built or installed", folder);
        return *real_path(folder);
    }();
    return fmt::format("{}/{}", share, relative);
}

} // namespace panelkit
