// SPDX-License-Identifier: MIT
#pragma once

#include "devicetree/tree.h"
#include "util/file.h"

namespace panelkit
{

inline constexpr size_t max_blob_size = 4 * MiB;

inline bool is_blob(std::string_view bytes)
{
    return bytes.starts_with("\xd0\x0d\xfe\xed");
}

/// The property in which SourceLines keeps the line of another. No source can spell its name.
inline std::string line_property(std::string_view property)
{
    return std::string(property) + " line";
}

/// A flattened tree or overlay; `name` is for messages.
Tree parse_blob(std::string_view bytes, std::string_view name);

/// `base` with `overlay` merged in; the names are for messages.
std::string apply_overlay(std::string_view base, std::string_view base_name, std::string_view overlay,
                          std::string_view overlay_name);

struct OverlayChoice {
    std::string path;
    Strings parameters;
};

/// `argument` is FILE[,name=value...], as for --overlay. A comma in the name of an existing file is kept.
OverlayChoice parse_overlay_choice(const std::string& argument);

/// The overlay's blob with these parameters applied; `name` is for messages.
std::string apply_parameters(std::string_view overlay, std::string_view name, const Strings& parameters);

std::string flatten_tree(const Node& root, std::string_view name);

} // namespace panelkit
