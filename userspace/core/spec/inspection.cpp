// SPDX-License-Identifier: MIT
#include "spec/inspection.h"

#include "util/error.h"

#include <algorithm>
#include <cmath>

namespace panelkit
{
namespace
{

using Shape = DefectKind::Shape;

/// The keys of a table whose entries the spec's author names.
Strings entry_names(const Table& table)
{
    Strings names = table.entries();
    for (const std::string& name : names)
        if (name.empty() || name == "none" ||
            name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-") != std::string::npos)
            table.reject(name, "a name is lower-case letters, digits and dashes, and not 'none'");
    return names;
}

Condition parse_condition(const Table& table, std::string_view key, const Strings& variables)
{
    const std::string text = table.string(key);
    try {
        return {text, variables};
    } catch (const Error& error) {
        table.reject(key, error.what());
        return {};
    }
}

std::string parse_severity(const Table& table)
{
    return severity_names()[table.choice("class", severity_names())];
}

Allowance parse_allowance(const Table& table)
{
    Allowance allowance{table.has("zones") ? table.choices("zones", zone_names()) : zone_names()};
    if (table.has("allow"))
        allowance.count = table.integer("allow", 0, 1'000'000);
    if (table.has("spacing"))
        allowance.spacing = parse_condition(table, "spacing", {"S"});
    allowance.citation = table.citation();
    return allowance;
}

DefectBand parse_band(const Table& table, Shape shape, const Strings& kinds)
{
    DefectBand band{
        parse_condition(table, "when", shape == Shape::Dot ? Strings{"N"} : Strings{"D", "L", "W", "L/W"}),
        parse_allowance(table), table.boolean_or("ignore", false)};
    if (table.has("as"))
        band.counts_as = kinds[table.choice("as", kinds)];
    table.finish();
    if ((band.allowance.count || band.allowance.spacing) + band.ignored + !band.counts_as.empty() != 1)
        table.reject("", "a band has one of 'allow' (or 'spacing', or both), 'ignore' and 'as'");
    return band;
}

DefectKind parse_kind(const Table& table, const std::string& name, const Strings& kinds)
{
    DefectKind kind{name, table.string("description"), parse_severity(table),
                    static_cast<Shape>(table.choice("shape", {"dot", "spot", "line"}))};
    if (table.has("ignore-in"))
        kind.ignored_in = table.choices("ignore-in", zone_names());
    table.depends("bands", "shape");
    for (const Table& band : table.tables("bands"))
        kind.bands.push_back(parse_band(band, kind.shape, kinds));
    kind.citation = table.citation();
    return kind;
}

void parse_faults(const Table& table, InspectionSpec& spec)
{
    for (const std::string& severity : severity_names()) {
        const auto faults = table.optional_table(severity);
        for (const std::string& name : faults ? entry_names(*faults) : Strings()) {
            if (std::any_of(spec.kinds.begin(), spec.kinds.end(),
                            [&](const DefectKind& kind) { return kind.name == name; }))
                faults->reject(name, "another defect has this name");
            spec.kinds.push_back(
                {name, faults->string(name), severity, Shape::Fault, {}, {}, faults->citation()});
        }
    }
}

DefectTotal parse_total(const Table& table, const std::string& name, const Strings& kinds)
{
    DefectTotal total{name, parse_severity(table), table.choices("kinds", kinds), parse_allowance(table)};
    table.finish();
    if (total.kinds.empty() || (!total.allowance.count && !total.allowance.spacing))
        table.reject("", "a total needs some 'kinds', and 'allow' or 'spacing'");
    return total;
}

QualityLevels parse_levels(const Table& table)
{
    QualityLevels levels{.citation = table.citation()};
    for (const char* key : {"critical", "major", "minor", "total"}) {
        if (!table.has(key))
            continue;
        const double percent = table.quantity(key, Dimension::Ratio).value * 100;
        try {
            levels.percent[key] = parse_quality_level(format_number(percent));
        } catch (const Error& error) {
            table.reject(key, error.what());
        }
    }
    return levels;
}

/// No defect may be entered and then go unjudged.
void require_limits(const Table& defects, const InspectionSpec& spec)
{
    for (const DefectKind& kind : spec.kinds) {
        const bool in_a_total =
            std::any_of(spec.totals.begin(), spec.totals.end(),
                        [&](const DefectTotal& total) { return contains(total.kinds, kind.name); });
        if (kind.shape != Shape::Fault && kind.bands.empty() && !in_a_total)
            defects.reject(kind.name, "it has no 'bands', and no total counts it");
        for (const DefectBand& band : kind.bands)
            if (!band.counts_as.empty() &&
                (kind.shape == Shape::Dot || spec.kind(band.counts_as).shape == Shape::Dot))
                defects.reject(kind.name, "'as' is only between spots and lines");
    }
}

} // namespace

const Strings& severity_names()
{
    static const Strings names = {"critical", "major", "minor"};
    return names;
}

const Strings& zone_names()
{
    static const Strings names = {"A", "B", "C"};
    return names;
}

const std::vector<double>& standard_quality_levels()
{
    static const std::vector<double> levels = {0.01, 0.015, 0.025, 0.04, 0.065, 0.1, 0.15, 0.25,
                                               0.4,  0.65,  1,     1.5,  2.5,   4,   6.5};
    return levels;
}

double parse_quality_level(std::string_view text)
{
    const double percent = parse_number(replace_all(text, "%", ""));
    Strings names{"0"};
    for (const double level : standard_quality_levels()) {
        if (std::abs(percent - level) < 1e-9)
            return level;
        names.push_back(format_number(level));
    }
    if (percent != 0)
        throw Error("{} is no standard AQL; they are {}", text, join(names));
    return 0;
}

const DefectKind& InspectionSpec::kind(std::string_view name) const
{
    Strings names;
    for (const DefectKind& known : kinds) {
        if (known.name == name)
            return known;
        names.push_back(known.name);
    }
    throw Error("this panel's standard has no defect '{}'{}", name, did_you_mean(name, names));
}

InspectionSpec parse_inspection(const Table& table)
{
    InspectionSpec spec{.conditions = table.strings("conditions"), .citation = table.citation()};
    for (const Table& step : table.tables("steps"))
        spec.steps.push_back(
            {step.string("pattern"), step.string("look-for"), step.optional_limit("time", Dimension::Time)});
    if (spec.steps.empty()) {
        table.strings("steps");
        table.reject("steps", "the list is empty");
    }

    const Table defects = table.table("defect");
    const Strings kinds = entry_names(defects);
    for (const std::string& name : kinds)
        spec.kinds.push_back(parse_kind(defects.table(name), name, kinds));
    if (const auto faults = table.optional_table("forbidden"))
        parse_faults(*faults, spec);
    if (const auto totals = table.optional_table("total"))
        for (const std::string& name : entry_names(*totals))
            spec.totals.push_back(parse_total(totals->table(name), name, kinds));
    if (const auto levels = table.optional_table("aql"))
        spec.aql = parse_levels(*levels);
    table.finish();
    if (!table.has_error(""))
        require_limits(defects, spec);
    return spec;
}

} // namespace panelkit
