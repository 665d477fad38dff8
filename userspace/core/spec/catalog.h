// SPDX-License-Identifier: MIT
#pragma once

#include "spec/spec.h"

namespace panelkit
{

Strings builtin_spec_names();
/// Parsed on first use.
const std::vector<Spec>& builtin_specs();

/// What --panel takes: a built-in panel's name, part number or compatible in any letter case, or a file.
Spec find_spec(const std::string& name_or_path);

/// The built-in spec for the first of a node's compatible strings that has one, or null.
const Spec* find_spec_by_compatible(const Strings& compatible);

} // namespace panelkit
