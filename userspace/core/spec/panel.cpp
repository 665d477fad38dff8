// SPDX-License-Identifier: MIT
#include "spec/panel.h"

namespace panelkit
{
namespace
{

double length_in_mm(const Table& table, std::string_view key)
{
    if (!table.has(key))
        return 0;
    const double metres = table.quantity(key, Dimension::Length).value;
    if (metres <= 0)
        table.reject(key, "must be above zero");
    return metres * 1e3;
}

} // namespace

PanelInfo parse_panel(const Table& table, bool may_lack_glass)
{
    constexpr int max_pixels = 16384;
    PanelInfo panel;
    panel.name = table.string("name");
    panel.part = table.string_or("part", panel.name);
    panel.description = table.string_or("description", "");
    if (table.has("compatible"))
        panel.compatible = table.strings("compatible");
    if (!may_lack_glass || table.has("width") || table.has("height")) {
        panel.width = static_cast<int>(table.integer("width", 1, max_pixels));
        panel.height = static_cast<int>(table.integer("height", 1, max_pixels));
    }
    panel.width_mm = length_in_mm(table, "active-width");
    panel.height_mm = length_in_mm(table, "active-height");
    panel.round = table.boolean_or("round", false);
    panel.citation = table.citation();
    return panel;
}

} // namespace panelkit
