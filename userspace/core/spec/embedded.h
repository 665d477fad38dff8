// SPDX-License-Identifier: MIT
#pragma once

#include <span>
#include <string>
#include <string_view>

namespace panelkit
{

struct EmbeddedSpec {
    std::string_view name;
    std::string_view text;

    std::string file_name() const { return std::string(name) + ".toml"; }
};

/// The files of userspace/panels, as they were at build time.
std::span<const EmbeddedSpec> embedded_specs();
std::span<const EmbeddedSpec> embedded_controllers();

/// A valid, commented spec to start a new one from.
std::string_view spec_template();

} // namespace panelkit
