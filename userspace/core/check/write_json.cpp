// SPDX-License-Identifier: MIT
#include "check/writers.h"

#include "util/format.h"

namespace panelkit
{

namespace
{

Json to_json(const Location& location)
{
    return Json::object().set("file", location.file).set("line", location.line);
}

/// What a failure or a warning is about, when and where.
void add_finding(Json& json, const Check& check)
{
    if (const Subject& subject = check.subject; subject != Subject{}) {
        Json members = Json::object();
        for (const auto& [key, text] :
             {std::pair("node", subject.node), {"property", subject.property}, {"signal", subject.signal}})
            if (!text.empty())
                members.set(key, text);
        if (subject.command)
            members.set("command", fmt::format("{:02X}", *subject.command));
        json.set("subject", members);
    }
    if (check.time)
        json.set("seconds", check.time->count());
    if (!check.step.empty())
        json.set("step", check.step);
    if (const auto location = location_of(check))
        json.set("location", to_json(*location));
    std::vector<Json> related;
    for (const Related& line : related_to(check))
        related.push_back(to_json(line.location).set("label", line.label));
    if (!related.empty())
        json.set("related", related);
    if (has_cure(check))
        json.set("cure", check.cure);
    if (check.cause)
        json.set("cause", check.cause->text());
}

} // namespace

Json to_json(const Check& check)
{
    Json json = Json::object();
    json.set("id", check.id.text()).set("status", to_string(check.status));
    if (!check.board.empty())
        json.set("board", check.board);
    const std::pair<const char*, std::optional<double>> numbers[] = {
        {"value", check.value}, {"uncertainty", check.uncertainty}, {"min", check.min}, {"typ", check.typ},
        {"max", check.max},
    };
    for (const auto& [key, number] : numbers)
        if (number)
            json.set(key, *number);
    if (!check.unit.empty())
        json.set("unit", check.unit);
    if (check.citation)
        json.set("basis", to_string(check.citation->basis)).set("source", check.citation->source);
    if (check.inconclusive)
        json.set("inconclusive", true);
    if (check.waived) {
        Json waiver = Json::object().set("reason", check.waived->reason);
        if (!check.waived->bound.empty())
            waiver.set("bound", check.waived->bound);
        json.set("waived", waiver);
    }
    if (is_broken(check))
        add_finding(json, check);
    return json.set("message", describe(check));
}

std::string write_json(const Checks& checks, bool strict, const Json& extra)
{
    Json list = Json::array();
    for (const Check& check : checks)
        list.push(to_json(check));
    return Json::object()
        .set("schema", 1)
        .set("verdict", to_string(verdict_of(checks, strict)))
        .merge(extra)
        .set("checks", list)
        .dump();
}

} // namespace panelkit
