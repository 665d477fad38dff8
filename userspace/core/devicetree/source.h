// SPDX-License-Identifier: MIT
#pragma once

#include "devicetree/tree.h"

namespace panelkit
{

/// Compiles source text with cpp and dtc. `path` is where it lies or would lie. It finds its includes there,
/// in the kernel tree around it, and in `include_folders`.
std::string compile_tree(const std::string& text, const std::string& path, const Strings& include_folders);

/// A tree or an overlay, as it was read.
struct TreeFile {
    std::string path, blob;
    std::string source; ///< after the preprocessor; empty if the file was no source
    Strings parameters; ///< of an overlay
};
/// A tree, and then its overlays.
using TreeFiles = std::vector<TreeFile>;

/// The tree at `path`, and each argument of --overlay. Each is a blob or a source, told by its content; the
/// tree may also be a folder such as /proc/device-tree.
TreeFiles read_tree_files(const std::string& path, const Strings& overlays, const Strings& include_folders);
/// The tree as a blob, with each overlay applied in turn, as a boot loader would.
std::string merge_tree_files(const TreeFiles& files);
/// What dtc makes of the file's source, as source again, with a comment on where each line came from.
std::string annotate_source(const TreeFile& file);

Tree load_tree(const std::string& path, const Strings& overlays = {}, const Strings& include_folders = {});

} // namespace panelkit
