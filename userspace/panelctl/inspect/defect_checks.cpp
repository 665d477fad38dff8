// SPDX-License-Identifier: MIT
#include "inspect/unit.h"
#include "util/format.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

namespace panelkit
{
namespace
{

using Shape = DefectKind::Shape;
constexpr CheckId defect_family = "defect.*";

/// One defect as the standard counts it: adjoining dots of a kind are one.
struct Item {
    const DefectKind* kind;
    std::vector<const Defect*> parts;
    Measures size;
    int dots = 0;     ///< its own; size.cluster also has those of other kinds that adjoin
    size_t group = 0; ///< the same for all that adjoin
    const DefectBand* band = nullptr;
    bool ignored = false;

    const std::string& zone() const { return parts.front()->zone; }
    const std::string& text() const { return parts.front()->text; }
};
using Items = std::vector<const Item*>;

bool adjoin(const Spec& spec, const Defect& a, const Defect& b)
{
    const auto is_dot = [&](const Defect& defect) {
        return defect.place && spec.inspection->kind(defect.kind).shape == Shape::Dot;
    };
    return is_dot(a) && is_dot(b) &&
           std::abs(a.place->x - b.place->x) < 1.5 * spec.panel.width_mm / spec.panel.width &&
           std::abs(a.place->y - b.place->y) < 1.5 * spec.panel.height_mm / spec.panel.height;
}

std::vector<Item> gather(const Spec& spec, const std::vector<Defect>& defects)
{
    std::vector<size_t> group(defects.size());
    std::iota(group.begin(), group.end(), 0);
    for (size_t i = 0; i < defects.size(); i++)
        for (size_t j = 0; j < i; j++)
            if (const size_t from = group[i], to = group[j];
                from != to && adjoin(spec, defects[i], defects[j]))
                std::replace(group.begin(), group.end(), from, to);

    std::vector<Item> items;
    std::vector<int> cluster(defects.size());
    for (size_t i = 0; i < defects.size(); i++) {
        const DefectKind* kind = &spec.inspection->kind(defects[i].kind);
        auto item = std::find_if(items.begin(), items.end(),
                                 [&](const Item& it) { return it.group == group[i] && it.kind == kind; });
        if (item == items.end())
            item = items.insert(item, {kind, {}, defects[i].size, 0, group[i]});
        item->parts.push_back(&defects[i]);
        item->dots += static_cast<int>(defects[i].size.cluster);
        cluster[group[i]] += static_cast<int>(defects[i].size.cluster);
    }
    for (Item& item : items)
        item.size.cluster = cluster[item.group];
    return items;
}

std::vector<const DefectBand*> bands_for(const Item& item, bool redirecting)
{
    std::vector<const DefectBand*> found;
    for (const DefectBand& band : item.kind->bands)
        if (band.counts_as.empty() != redirecting && contains(band.allowance.zones, item.zone()) &&
            band.when.holds(item.size))
            found.push_back(&band);
    return found;
}

/// Finds the item's band, or returns the warning that the standard does not say.
std::optional<Check> classify(const InspectionSpec& spec, Item& item)
{
    if (const auto redirects = bands_for(item, true); !redirects.empty())
        item.kind = &spec.kind(redirects.front()->counts_as);
    item.ignored = contains(item.kind->ignored_in, item.zone());
    if (item.ignored || item.kind->bands.empty())
        return std::nullopt;

    const auto bands = bands_for(item, false);
    const auto other = std::find_if(bands.begin(), bands.end(), [&](const DefectBand* band) {
        return band->ignored != bands.front()->ignored ||
               band->allowance.count != bands.front()->allowance.count;
    });
    if (!bands.empty() && other == bands.end()) {
        item.band = bands.front();
        item.ignored = item.band->ignored;
        return std::nullopt;
    }
    const std::string problem = bands.empty()
                                    ? "no row of the standard covers it"
                                    : fmt::format("the rows '{}' and '{}' contradict each other",
                                                  bands.front()->when.text(), (*other)->when.text());
    Check check = judge_rule(defect_family.with(item.kind->name), false, item.text() + ": " + problem,
                             item.kind->citation, "settle it with the supplier");
    check.status = Status::Warn;
    return check;
}

/// Between centres; nothing if no two items are apart.
std::optional<Check> check_spacing(CheckId id, const Items& items, const Condition& rule,
                                   const Citation& citation)
{
    std::optional<std::pair<double, std::string>> closest;
    for (size_t i = 0; i < items.size(); i++) {
        for (size_t j = 0; j < i; j++) {
            if (items[i]->group == items[j]->group)
                continue;
            for (const Defect* a : items[j]->parts) {
                for (const Defect* b : items[i]->parts) {
                    if (!a->place || !b->place)
                        return inconclusive(id, fmt::format("the spacing must be {}, so '{}' needs x and y",
                                                            rule.text(), (a->place ? b : a)->text));
                    const double mm = std::hypot(a->place->x - b->place->x, a->place->y - b->place->y);
                    if (!closest || mm < closest->first)
                        closest = {mm, fmt::format("'{}' and '{}'", a->text, b->text)};
                }
            }
        }
    }
    if (!closest)
        return std::nullopt;
    Check check = judge_rule(id, rule.holds({.spacing = closest->first}),
                             fmt::format("{} are {} mm apart; the rule is {}", closest->second,
                                         format_number(closest->first, 5), rule.text()),
                             citation);
    check.value = closest->first;
    check.unit = "mm";
    return check;
}

void check_allowance(UnitFindings& findings, const std::string& name, const std::string& what,
                     const Items& items, int count, const Allowance& allowance, const std::string& severity)
{
    if (allowance.count)
        findings.add(judge(defect_family.with(name), what, count,
                           {.max = *allowance.count, .citation = allowance.citation}),
                     severity);
    if (allowance.spacing)
        if (const auto check = check_spacing(defect_family.with(name + "-spacing"), items, *allowance.spacing,
                                             allowance.citation))
            findings.add(*check, severity);
}

Items those(const std::vector<Item>& items, const std::function<bool(const Item&)>& keep)
{
    Items kept;
    for (const Item& item : items)
        if (keep(item))
            kept.push_back(&item);
    return kept;
}

void check_kind(UnitFindings& findings, const DefectKind& kind, const std::vector<Item>& items)
{
    const Items own = those(items, [&](const Item& item) { return item.kind == &kind; });
    if (kind.shape == Shape::Fault && !own.empty())
        findings.add(judge_rule(defect_family.with(kind.name), false, "not allowed: " + kind.description,
                                kind.citation),
                     kind.severity);
    if (const auto ignored =
            std::count_if(own.begin(), own.end(), [](const Item* item) { return item->ignored; }))
        findings.add(judge_rule(defect_family.with(kind.name), true,
                                fmt::format("{} ignored, for size or zone", ignored), kind.citation),
                     "");
    for (const DefectBand& band : kind.bands) {
        const Items in_band =
            those(items, [&](const Item& item) { return item.band == &band && !item.ignored; });
        if (!in_band.empty())
            check_allowance(findings, kind.name, "the number with " + band.when.text(), in_band,
                            static_cast<int>(in_band.size()), band.allowance, kind.severity);
    }
}

} // namespace

void check_defects(const Spec& spec, const std::vector<Defect>& defects, UnitFindings& findings)
{
    const InspectionSpec& standard = spec.inspection.value();
    findings.add(judge_rule("defect.all", true, fmt::format("{} defects were entered", defects.size()),
                            standard.citation),
                 "");

    std::vector<Item> items = gather(spec, defects);
    for (Item& item : items)
        if (const auto doubt = classify(standard, item))
            findings.add(*doubt, item.kind->severity);
    for (const DefectKind& kind : standard.kinds)
        check_kind(findings, kind, items);

    for (const DefectTotal& total : standard.totals) {
        // One that the standard leaves in doubt counts: only a row that ignores it exempts it.
        const Items counted = those(items, [&](const Item& item) {
            return contains(total.kinds, item.kind->name) && contains(total.allowance.zones, item.zone()) &&
                   !item.ignored;
        });
        const int count = std::accumulate(counted.begin(), counted.end(), 0,
                                          [](int sum, const Item* item) { return sum + item->dots; });
        if (count)
            check_allowance(findings, total.name, "the number of " + join(total.kinds, " and "), counted,
                            count, total.allowance, total.severity);
    }
}

} // namespace panelkit
