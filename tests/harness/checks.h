// SPDX-License-Identifier: MIT
#pragma once

#include "check/check.h"
#include "util/text.h"

#include <gtest/gtest.h>

#include <functional>

namespace panelkit::test
{

/// For a member of a family, or an id that a test computes.
inline CheckId id_of(std::string_view text)
{
    return find_check_id(text).value();
}

testing::AssertionResult mentions(std::string_view text, const Strings& parts);

/// Some check has this id and status, and its message holds all the parts.
testing::AssertionResult has(const Checks& checks, std::string_view id, Status status,
                             const Strings& parts = {});

/// The ids of the checks with this status, separated by spaces.
std::string ids_with(const Checks& checks, Status status);

/// `action` throws an Error whose message holds all the parts.
testing::AssertionResult refuses(const std::function<void()>& action, const Strings& parts);

} // namespace panelkit::test
