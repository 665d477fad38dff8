// SPDX-License-Identifier: MIT
#pragma once

#include "spec/spec.h"
#include "trace/event.h"

namespace panelkit
{

/// Holds the levels, the clock edge and the bit order of an LVDS or DPI link to what the module `expects`.
Checks check_polarity(const Spec& spec, const VideoLink& link, const Polarity& expects);
} // namespace panelkit
