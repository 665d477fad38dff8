// SPDX-License-Identifier: MIT
// A line is kept in the tree itself, as one more property beside the one that it belongs to. Overlays, with
// their labels, fragments and parameters, then move each line exactly as they move its value.
#include "devicetree/source_lines.h"

#include "board/model.h"
#include "board/names.h"
#include "board/signals.h"
#include "cli/report.h"
#include "devicetree/blob.h"
#include "devicetree/display_timing.h"
#include "util/error.h"

#include <algorithm>
#include <climits>
#include <utility>

namespace panelkit
{
namespace
{

/// By a node's path, and then by a property's name; the node's own is under "".
using Positions = std::map<std::string, std::map<std::string, std::string>>;

/// The last of dtc's "FILE:1:2-3:4, FILE:5:6-7:8", as "5:FILE". Empty for what dtc made up itself.
std::string last_position(std::string_view list)
{
    std::string last, pending;
    for (const std::string& piece : split(list, ',')) {
        // A file's name may have commas and colons too.
        const Strings parts = split(pending += piece, ':');
        if (parts.size() < 4 || !parse_integer(parts.end()[-3]) || !parse_integer(parts.back())) {
            pending += ',';
            continue;
        }
        const std::string file(trim(join({parts.begin(), parts.end() - 3}, ":")));
        last = parts.end()[-3] + ':' + file.substr(file.starts_with("./") ? 2 : 0);
        pending.clear();
    }
    return last;
}

/// dtc writes one property, or one end of a node, on each line, with any labels first and a comment last.
Positions read_annotations(const std::string& text)
{
    Positions positions;
    Strings open;
    for (const std::string& line : split(text, '\n')) {
        const size_t comment = line.rfind(" /* ");
        if (comment == std::string::npos || !line.ends_with(" */"))
            continue;
        const Strings words = split_words(std::string_view(line).substr(0, comment));
        const auto name =
            std::find_if(words.begin(), words.end(), [](const auto& word) { return !word.ends_with(':'); });
        if (name == words.end())
            continue;
        const std::string position = last_position(line.substr(comment + 4, line.size() - comment - 7));
        if (words.back() == "{") {
            open.push_back(open.empty() ? "/" : (open.size() > 1 ? open.back() : "") + '/' + *name);
            positions[open.back()][""] = position;
        } else if (*name == "};" && !open.empty()) {
            open.pop_back();
        } else if (!open.empty()) {
            positions[open.back()][name->substr(0, name->find(';'))] = position;
        }
    }
    return positions;
}

/// A property from a blob gets an empty line, so that it does not keep the line of one that it replaces.
void copy_with_lines(const Node& from, Node& to, Positions& positions, bool is_bookkeeping)
{
    to.properties = from.properties;
    if (!is_bookkeeping) {
        auto& lines = positions[from.path()];
        if (!lines[""].empty())
            to.properties[line_property("")] = lines[""];
        for (const auto& [property, value] : from.properties)
            to.properties[line_property(property)] = lines[property];
    }
    for (const auto& child : from.children)
        copy_with_lines(*child, to.add_child(child->name), positions,
                        is_bookkeeping ||
                            contains({"__symbols__", "__fixups__", "__local_fixups__"}, child->name));
}

/// The node that sets the subject's property for this panel, or null.
const Node* find_setter(const BoardModel& model, const Node& panel, const Spec& spec, const Check& check)
{
    const Subject& subject = check.subject;
    const std::string& property = subject.property;
    const Node* backlight = model.of(panel).backlight;
    // No driver has these in a table of its own, so the backlight's node is the place also if it lacks them.
    if (contains({"pwms", "brightness-levels", "default-brightness-level", "post-pwm-on-delay-ms",
                  "pwm-off-delay-ms"},
                 property))
        return backlight;

    std::vector<const Node*> nodes;
    for (const Node* consumer : {&panel, backlight})
        for (const Rail& rail : consumer ? model.of(*consumer).rails : std::vector<Rail>())
            if (rail_name(spec, rail.property, consumer == backlight) == subject.signal)
                for (const Reference& regulator : rail.chain)
                    nodes.insert(nodes.end(), {regulator.node, regulator.target});
    // Only the bindings of these regulators have a time off.
    const auto is_switch = [](const Node* node) {
        return node && (is_a(*node, Kind::FixedRegulator) || is_a(*node, Kind::VirtualRegulator));
    };
    if (const auto first = std::find_if(nodes.begin(), nodes.end(), is_switch);
        first != nodes.end() && property == "off-on-delay-us")
        return *first;
    // A panel and its backlight both have enable-gpios.
    if (subject.signal == backlight_enable_pin)
        nodes.push_back(backlight);
    else if (nodes.empty())
        nodes = {find_timing_node(model.tree, panel), &panel};
    const auto found = std::find_if(nodes.begin(), nodes.end(),
                                    [&](const Node* node) { return node && node->has(property); });
    if (found == nodes.end())
        return property == "regulator-always-on" && nodes.size() > 1 && is_switch(nodes[1]) ? nodes[1]
                                                                                            : nullptr;
    // A short delay of the regulator's does not explain a long wait.
    const auto unit = find_unit(check.unit);
    if (property == "startup-delay-us" && unit && check.max &&
        (*found)->first_cell(property).value_or(0) * 1e-6 <= *check.max * unit->scale)
        return nullptr;
    return *found;
}

Tree merge_with_lines(TreeFiles files)
{
    for (TreeFile& file : files) {
        Positions positions = file.source.empty() ? Positions() : read_annotations(annotate_source(file));
        Node root;
        copy_with_lines(*parse_blob(file.blob, file.path).at_path("/"), root, positions, false);
        file.blob = flatten_tree(root, file.path);
    }
    return parse_blob(merge_tree_files(files), files.front().path);
}

} // namespace

const Tree* SourceLines::tree()
{
    if (!files_.empty()) {
        try {
            tree_ = merge_with_lines(std::exchange(files_, {}));
        } catch (const Error& error) {
            // The verdict stands without its lines.
            note(fmt::format("the tree's lines cannot be named: {}", error.what()));
        }
    }
    return tree_ ? &*tree_ : nullptr;
}

const Node* SourceLines::node(const std::string& path)
{
    return !path.empty() && tree() ? tree()->at_path(path) : nullptr;
}

void SourceLines::locate(Checks& checks, const std::string& panel, const Spec& spec)
{
    std::optional<BoardModel> model;
    for (Check& check : checks) {
        const Subject& subject = check.subject;
        if (!is_broken(check) || (subject.node.empty() && subject.property.empty()))
            continue;
        const Node* setter = node(subject.node.empty() ? panel : subject.node);
        if (setter && subject.node.empty()) {
            setter = find_setter(model ? *model : model.emplace(*tree()), *setter, spec, check);
            check.subject.node = setter ? setter->path() : "";
        }
        const auto line = setter ? line_of(*setter, subject.property) : std::nullopt;
        // The driver could keep the time off as well, and is the place unless the tree already tries to.
        if (!line || line == check.location ||
            (check.location && subject.property == "off-on-delay-us" && !setter->has(subject.property)))
            continue;
        if (check.location)
            check.related.insert(check.related.begin(), {*check.location, "it took effect here"});
        check.location = line;
    }
}

std::optional<Location> line_of(const Node& node, std::string_view property)
{
    const std::string position = node.string(line_property(node.has(property) ? property : ""));
    const size_t colon = position.find(':');
    const int64_t line = parse_integer(position.substr(0, colon)).value_or(0);
    if (line < 1 || line > INT_MAX)
        return std::nullopt;
    return Location{position.substr(colon + 1), static_cast<int>(line)};
}

} // namespace panelkit
