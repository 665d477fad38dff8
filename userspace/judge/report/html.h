// SPDX-License-Identifier: MIT
#pragma once

#include "report/run_report.h"

namespace panelkit
{

/// One page that needs no other file and runs no script.
std::string write_html(const RunResult& run, bool strict);

} // namespace panelkit
