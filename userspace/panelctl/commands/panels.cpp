// SPDX-License-Identifier: MIT
#include "commands/commands.h"
#include "spec/catalog.h"
#include "spec/embedded.h"

namespace panelkit
{
namespace
{

struct Options {
    Strings words;
    bool json = false;
};

Json summary(const Spec& spec)
{
    const PanelInfo& panel = spec.panel;
    Json json = Json::object();
    json.set("name", panel.name).set("part", panel.part).set("description", panel.description);
    json.set("compatible", panel.compatible).set("width", panel.width).set("height", panel.height);
    return json.set("round", panel.round).set("interfaces", interfaces_of(spec));
}

void list_panels(bool json)
{
    std::vector<Strings> rows{{"name", "part", "pixels", "interfaces", "compatible", "description"}};
    Json entries = Json::array();
    for (const Spec& spec : builtin_specs()) {
        const PanelInfo& panel = spec.panel;
        rows.push_back({panel.name, panel.part, fmt::format("{}x{}", panel.width, panel.height),
                        join(interfaces_of(spec), " "), join(panel.compatible, " "), panel.description});
        entries.push(summary(spec));
    }
    print_result(json, Json::object().set("panels", entries), format_columns(rows));
}

void show_panel(const Spec& spec, bool json)
{
    std::vector<Strings> rows{{"limit", "min", "typ", "max", "unit", "basis", "source"}};
    Json limits = Json::array();
    for (const auto& [key, limit] : spec.limits) {
        Strings row{key};
        Json entry = Json::object().set("key", key);
        for (const auto& [name, value] :
             {std::pair("min", limit.min), {"typ", limit.typ}, {"max", limit.max}}) {
            row.push_back(value ? format_number(*value / limit.unit.scale) : "-");
            if (value)
                entry.set(name, *value / limit.unit.scale);
        }
        row.insert(row.end(), {std::string(limit.unit.symbol), std::string(to_string(limit.citation.basis)),
                               limit.citation.source});
        rows.push_back(row);
        limits.push(entry.set("unit", row[4]).set("basis", row[5]).set("source", row[6]));
    }
    if (json)
        return print_json(summary(spec).set("limits", limits));

    const PanelInfo& panel = spec.panel;
    std::vector<Strings> facts{
        {"name", panel.name},
        {"part", panel.description.empty() ? panel.part : panel.part + ", " + panel.description},
        {"compatible", join(panel.compatible, " ")},
        {"pixels", fmt::format("{}x{}{}", panel.width, panel.height, panel.round ? ", round" : "")}};
    if (panel.width_mm > 0)
        facts.push_back({"active area", fmt::format("{} x {} mm", format_number(panel.width_mm),
                                                    format_number(panel.height_mm))});
    for (const Interface& interface : spec.interfaces)
        facts.push_back(
            {std::string(to_string(interface.kind)),
             fmt::format("{} ({})", join(interface.formats), to_string(interface.formats_citation))});
    print(format_columns(facts) + '\n' + format_columns(rows));
}

/// Where the rows for total and blanking disagree. It may be the datasheet, or a slip in copying it.
Strings conflicts(const Spec& spec)
{
    Strings found;
    const auto compare = [&](const char* name, const AxisLimits& axis, int active) {
        if (!axis.total || !axis.blanking)
            return;
        for (const auto bound : {&Limit::min, &Limit::max})
            if (const auto total = (*axis.total).*bound, blanking = (*axis.blanking).*bound;
                total && blanking && *total != *blanking + active)
                found.push_back(fmt::format(
                    "{0}total's {1} is {2}, but {0}blank's gives {3}; a mode between them only warns", name,
                    bound == &Limit::min ? "min" : "max", *total, *blanking + active));
    };
    compare("h", spec.timing.table.horizontal, spec.panel.width);
    compare("v", spec.timing.table.vertical, spec.panel.height);
    return found;
}

void validate(const Strings& paths, bool json)
{
    std::string text;
    Json files = Json::array();
    Strings errors;
    for (const std::string& path : paths) {
        Spec spec;
        try {
            spec = path_exists(path) ? load_spec_file(path) : find_spec(path);
        } catch (const Error& error) {
            errors.emplace_back(error.what());
            continue;
        }
        text += printable(fmt::format("{}: a valid spec of {}, with {} limits", path, spec.panel.name,
                                      spec.limits.size())) +
                '\n';
        for (const std::string& conflict : conflicts(spec))
            text += "  note: " + conflict + '\n';
        files.push(
            Json::object().set("file", path).set("name", spec.panel.name).set("notes", conflicts(spec)));
    }
    // Each error starts a line, where an editor looks for FILE:LINE.
    if (!errors.empty())
        throw Error("{} not valid:\n{}",
                    errors.size() == 1 ? "a spec is" : fmt::format("{} specs are", errors.size()),
                    join(errors, "\n"));
    print_result(json, Json::object().set("verdict", "pass").set("files", files), text);
}

int run_panels(const Options& options)
{
    const Strings actions = {"list", "show", "template", "validate"};
    Strings words = options.words.empty() ? Strings{"list"} : options.words;
    if (!contains(actions, words.front())) {
        if (words.size() > 1 || (!path_exists(words.front()) && closest_name(words.front(), actions)))
            throw Error("unknown action '{}'{}", words.front(), did_you_mean(words.front(), actions));
        words.insert(words.begin(), "show");
    }
    const std::string action = words.front();
    words.erase(words.begin());

    if (action == "list" && words.empty())
        list_panels(options.json);
    else if (action == "show" && words.size() == 1)
        show_panel(find_spec(words.front()), options.json);
    else if (action == "validate" && !words.empty())
        validate(words, options.json);
    else if (action == "template" && words.empty())
        print_result(options.json, Json::object().set("template", spec_template()), spec_template());
    else
        throw Error("usage: panelctl panels [list | show PANEL | template | validate FILE...]");
    return exit_ok;
}

} // namespace

void add_panels_command(Program& program)
{
    auto options = std::make_shared<Options>();
    program.add_command("panels", "List the built-in panel specs, show one, or help to write another")
        .option("ACTION", "", options->words, "list (default), show PANEL, template, or validate FILE...")
        .flag("--json", options->json, "Print one JSON object")
        .examples({"panelctl panels", "panelctl panels show atm1010l1",
                   "panelctl panels template > my-panel.toml", "panelctl panels validate my-panel.toml"})
        .action([options] { return run_panels(*options); });
}

} // namespace panelkit
