// SPDX-License-Identifier: MIT
#pragma once

// The smallest header that has fmt::format(), which moved when fmt 11 added base.h.
#if __has_include(<fmt/base.h>)
#include <fmt/format.h>
#else
#include <fmt/core.h>
#endif
