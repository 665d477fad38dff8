// SPDX-License-Identifier: MIT
#include "devicetree/blob.h"

#include "util/error.h"

#include <libfdt.h>

#include <algorithm>
#include <cstring>

namespace panelkit
{
namespace
{

bool has_cell_at(const Node* node, std::string_view property, int64_t offset)
{
    return node && node->has(property) && offset >= 0 &&
           static_cast<size_t>(offset) + 4 <= node->properties.find(property)->second.size();
}

/// `fixups` mirrors `node`, with the offsets of the phandles in each property.
bool local_fixups_fit(const Node& fixups, const Node* node)
{
    for (const auto& [property, value] : fixups.properties)
        for (const uint32_t offset : fixups.cells(property))
            if (!has_cell_at(node, property, offset))
                return false;
    return std::all_of(fixups.children.begin(), fixups.children.end(), [&](const auto& child) {
        return node && local_fixups_fit(*child, node->child(child->name));
    });
}

/// libfdt patches an overlay at the offsets that the overlay itself gives, without checking them.
bool fixups_fit(const Tree& overlay)
{
    const Node* root = overlay.at_path("/");
    if (const Node* fixups = root->child("__fixups__")) {
        for (const auto& [label, value] : fixups->properties) {
            for (const std::string& place : fixups->strings(label)) {
                const Strings parts = split(place, ':');
                if (parts.size() != 3 ||
                    !has_cell_at(overlay.at_path(parts[0]), parts[1], parse_integer(parts[2]).value_or(-1)))
                    return false;
            }
        }
    }
    const Node* local = root->child("__local_fixups__");
    return !local || local_fixups_fit(*local, root);
}

/// A checked blob, aligned as libfdt wants it.
class Blob
{
public:
    Blob(std::string_view bytes, std::string_view name) : words_(bytes.size() / 8 + 1), name_(name)
    {
        std::copy(bytes.begin(), bytes.end(), reinterpret_cast<char*>(data()));
        if (bytes.size() < sizeof(fdt_header) || fdt_magic(data()) != FDT_MAGIC) {
            const bool source = bytes.find("/dts-v1/") != std::string_view::npos ||
                                bytes.find("};") != std::string_view::npos;
            throw Error("{}: not a device-tree blob{}", name,
                        source ? "; it looks like source, so compile it with dtc" : "");
        }
        if (fdt_totalsize(data()) > bytes.size())
            throw Error("{}: cut short: its header says {} bytes, and it has {}", name, fdt_totalsize(data()),
                        bytes.size());
        // libfdt 1.6 can crash on the node names of older formats.
        if (fdt_version(data()) < 16)
            throw Error("{}: blob version {} is too old; 16 or later is needed", name, fdt_version(data()));
        require(fdt_check_header(data()));
        tree();
    }

    Tree tree()
    {
        auto root = std::make_unique<Node>();
        std::vector<Node*> open;
        // The walk is our own, tag by tag, so that it can insist on progress in a damaged blob.
        for (int offset = 0, next = 0;; offset = next) {
            const uint32_t tag = fdt_next_tag(data(), offset, &next);
            require(next > offset ? 0 : -FDT_ERR_BADSTRUCTURE);
            if (tag == FDT_BEGIN_NODE) {
                int length = 0;
                const char* name = fdt_get_name(data(), offset, &length);
                require(length);
                if (open.size() > Node::max_depth)
                    throw Error("{}: nested more than {} deep", name_, Node::max_depth);
                open.push_back(open.empty() ? root.get()
                                            : &open.back()->add_child(std::string(name, length)));
            } else if (tag == FDT_PROP && !open.empty()) {
                read_property(offset, next, *open.back());
            } else if (tag == FDT_END_NODE && !open.empty()) {
                open.pop_back();
                if (open.empty())
                    return Tree(std::move(root));
            } else if (tag != FDT_NOP) {
                require(-FDT_ERR_BADSTRUCTURE);
            }
        }
    }

    std::string merged_with(Blob overlay)
    {
        const Tree before = tree(), addition = overlay.tree();
        if (!addition.is_overlay())
            throw Error("{}: not an overlay", overlay.name_);
        if (!fixups_fit(addition))
            throw Error("{}: damaged overlay: a fixup points outside its property", overlay.name_);
        if (const Node* fixups = addition.at_path("/__fixups__"))
            for (const auto& [label, places] : fixups->properties)
                if (!before.with_label(label))
                    throw Error("{} needs the label &{}, which {} lacks{}", overlay.name_, label, name_,
                                before.at_path("/__symbols__") ? "" : "; compile that with dtc -@");

        // The overlay's labels come out longer, as they take on their targets' paths.
        std::vector<uint64_t> grown(words_.size() + 4 * overlay.words_.size() + 64 * KiB / 8);
        require(fdt_open_into(data(), grown.data(), static_cast<int>(grown.size() * 8)));
        words_ = std::move(grown);
        if (const int error = fdt_overlay_apply(data(), overlay.data()))
            throw Error("cannot apply {} to {}: {}", overlay.name_, name_, fdt_strerror(error));
        require(fdt_pack(data()));
        return {static_cast<const char*>(data()), fdt_totalsize(data())};
    }

private:
    void* data() { return words_.data(); }

    void require(int result) const
    {
        if (result < 0)
            throw Error("{}: damaged device-tree blob: {}", name_, fdt_strerror(result));
    }

    void read_property(int offset, int next, Node& node)
    {
        const char* name = nullptr;
        int length = 0;
        const void* value = fdt_getprop_by_offset(data(), offset, &name, &length);
        require(value && name && length >= 0 && length <= next - offset && std::strlen(name) < 256
                    ? 0
                    : -FDT_ERR_BADSTRUCTURE);
        node.properties.emplace(name, std::string(static_cast<const char*>(value), length));
    }

    std::vector<uint64_t> words_;
    std::string name_;
};

std::string read_blob(const std::string& path)
{
    return read_file(path, max_blob_size, "device-tree blob");
}

} // namespace

Tree parse_blob(std::string_view bytes, std::string_view name)
{
    return Blob(bytes, name).tree();
}

std::string apply_overlay(std::string_view base, std::string_view base_name, std::string_view overlay,
                          std::string_view overlay_name)
{
    return Blob(base, base_name).merged_with(Blob(overlay, overlay_name));
}

Tree load_blob(const std::string& path, const Strings& overlays)
{
    std::string blob = read_blob(path);
    for (const std::string& overlay : overlays)
        blob = apply_overlay(blob, path, read_blob(overlay), overlay);
    return parse_blob(blob, path);
}

} // namespace panelkit
