// SPDX-License-Identifier: MIT
#pragma once

#include <string>

namespace panelkit
{

/// A file among panelsim's data, which lies in ../share/panelkit from the program, built or installed.
std::string share_path(std::string_view relative);

} // namespace panelkit
