// SPDX-License-Identifier: MIT
#pragma once

#include <string>

namespace panelkit
{

/// Adds a record to the trace. The virtual board must be loaded.
void record(std::string_view line, std::string_view payload = {});

} // namespace panelkit
