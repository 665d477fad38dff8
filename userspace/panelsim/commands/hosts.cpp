// SPDX-License-Identifier: MIT
#include "boards/host.h"
#include "commands/commands.h"
#include "util/error.h"
#include "util/json.h"

namespace panelkit
{
namespace
{

struct Options {
    bool json = false, names = false;
};

std::string differences(const Host& host)
{
    Strings settings;
    for (const auto& [key, value] : host.behaviour)
        settings.push_back(fmt::format("{}={}", key, value));
    return settings.empty() ? "the generic host's order" : join(settings, " ");
}

int list_hosts(const Options& options)
{
    std::vector<Strings> rows;
    Strings names;
    Json hosts = Json::array();
    for (const Host& host : all_hosts()) {
        names.push_back(host.name);
        rows.push_back({host.name, join(host.outputs), host.description});
        rows.push_back({"", "", "  " + differences(host)});
        Json behaviour = Json::object();
        for (const auto& [key, value] : host.behaviour)
            behaviour.set(key, value);
        hosts.push(Json::object()
                       .set("name", host.name)
                       .set("description", host.description)
                       .set("outputs", host.outputs)
                       .set("kernel", host.kernel)
                       .set("source", host.source)
                       .set("behaviour", behaviour)
                       .set("remedy", host.remedy));
    }
    print_result(options.json, Json::object().set("hosts", hosts),
                 options.names ? join(names, "\n") + '\n' : format_columns(rows));
    return exit_ok;
}

} // namespace

void add_hosts_command(Program& program)
{
    auto options = std::make_shared<Options>();
    program.add_command("hosts", "List the SoCs' display controllers and DSI hosts that --host can behave as")
        .flag("--json", options->json, "Print one JSON object, with the source that each was read from")
        .flag("--names", options->names, "Print only the names")
        .exclusive({"--names", "--json"})
        .examples({"panelsim hosts", "panelsim run pt1076104a --host all"})
        .action([options] { return list_hosts(*options); });
}

} // namespace panelkit
