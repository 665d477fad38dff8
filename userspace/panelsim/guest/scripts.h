// SPDX-License-Identifier: MIT
#pragma once

#include "util/text.h"

namespace panelkit
{

/// The lines that a script of userspace/panelsim/kernels prints. If it fails, the error is `failure`.
/// What it takes from the cache is safe from eviction until this program ends.
Strings run_script(const std::string& name, Strings arguments, std::string_view failure,
                   std::string_view input = {});

} // namespace panelkit
