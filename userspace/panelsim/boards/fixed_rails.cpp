// SPDX-License-Identifier: MIT
#include "boards/fixed_rails.h"

#include "board/model.h"
#include "board/names.h"
#include "devicetree/blob.h"

#include <algorithm>

namespace panelkit
{
namespace
{

bool is_enabled(const Node* node, std::string_view compatible)
{
    return node && node->enabled() && is_compatible(*node, compatible);
}

class FixedRails
{
public:
    FixedRails(const BoardModel& board, const Node* panel, const Spec& spec)
        : board_(board), panel_(panel), spec_(spec)
    {
        for (const Node* node : board.tree.nodes()) {
            if (is_enabled(node, "panelkit,sim-gpio"))
                wiring_ = node->child("wiring");
            if (is_enabled(node, "panelkit,sim-regulator"))
                for (const std::string& rail : node->strings("panelkit,rail"))
                    taken_.push_back(rail);
        }
    }

    std::optional<Record> describe(const Node& regulator) const
    {
        const Node* backlight = panel_ ? board_.of(*panel_).backlight : nullptr;
        const Strings of_backlight = rails_fed(regulator, backlight, true),
                      of_panel = rails_fed(regulator, panel_, false);
        Strings rails = regulator.strings("panelkit,rail");
        if (rails.empty()) {
            rails = of_panel;
            rails.insert(rails.end(), of_backlight.begin(), of_backlight.end());
        }
        std::erase_if(rails, [&](const std::string& rail) {
            return contains(taken_, rail) || is_wired(rail, "-tied");
        });
        if (rails.empty())
            return std::nullopt;

        Record record{.kind = "feed"};
        record.set("name", join(rails, ","))
            .set("backlight", of_panel.empty() && !of_backlight.empty() ? "1" : "0");
        if (const auto microvolts = regulator.cell("regulator-min-microvolt"))
            record.set("uv", std::to_string(*microvolts));

        // The wiring has the last word on what switches a rail.
        for (const std::string& rail : rails)
            if (is_wired(rail, "-line"))
                return record.set("high", rail);

        Strings low, high;
        for (const Reference& link : board_.rail_from({{}, &regulator}).chain) {
            if (is_enabled(link.target, "panelkit,sim-regulator") && !link.target->has("regulator-always-on"))
                high.push_back(link.target->string("panelkit,rail"));
            if (!is_enabled(link.target, "regulator-fixed"))
                break;
            if (const auto pin = switch_of(*link.target))
                (link.target->has("enable-active-high") ? high : low).push_back(*pin);
        }
        if (!low.empty())
            record.set("low", join(low, ","));
        if (!high.empty())
            record.set("high", join(high, ","));
        return record.set("inferred", "1");
    }

private:
    bool is_wired(const std::string& name, const char* suffix) const
    {
        return wiring_ && wiring_->has(name + suffix);
    }

    /// The rails that `consumer` takes from this regulator, by the spec's names where there is one.
    Strings rails_fed(const Node& regulator, const Node* consumer, bool on_backlight) const
    {
        Strings rails;
        for (const auto& [user, property] : board_.of(regulator).consumers)
            if (user == consumer)
                rails.push_back(rail_name(spec_, property, on_backlight));
        return rails;
    }

    /// The trace's name for the line that switches it. One that is always on has none that matters.
    std::optional<std::string> switch_of(const Node& regulator) const
    {
        constexpr std::string_view suffix = "-line";
        const std::vector<uint32_t> cells =
            board_.gpios(regulator, gpio_property(regulator, "")).first().cells;
        if (cells.empty() || regulator.has("regulator-always-on") || !wiring_)
            return std::nullopt;
        for (const auto& entry : wiring_->properties)
            if (entry.first.ends_with(suffix) && wiring_->cell(entry.first) == cells[0])
                return entry.first.substr(0, entry.first.size() - suffix.size());
        return "gpio" + std::to_string(cells[0]);
    }

    const BoardModel& board_;
    const Node* panel_;
    const Spec& spec_;
    const Node* wiring_ = nullptr;
    Strings taken_;
};

} // namespace

std::vector<Record> describe_fixed_rails(const Board& board, const Spec& spec)
{
    const Tree tree = parse_blob(board.blob, board.name);
    const BoardModel model(tree);
    const FixedRails rails(model, board.panel_node.empty() ? nullptr : tree.at_path(board.panel_node), spec);
    std::vector<Record> records;
    for (const Node* node : tree.nodes())
        if (auto record = is_enabled(node, "regulator-fixed") ? rails.describe(*node) : std::nullopt)
            records.push_back(std::move(*record));
    return records;
}

} // namespace panelkit
