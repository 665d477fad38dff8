// SPDX-License-Identifier: MIT
#pragma once

#include "spec/table.h"

namespace panelkit
{

/// [touch]
struct TouchSpec {
    std::optional<Limit> contacts; ///< at once
    std::optional<Limit> error;    ///< from a target to where its touch is reported
};

TouchSpec parse_touch(const Table& table);

} // namespace panelkit
