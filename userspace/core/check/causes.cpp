// SPDX-License-Identifier: MIT
#include "check/causes.h"

#include "util/format.h"
#include "util/text.h"

#include <algorithm>
#include <map>

namespace panelkit
{
namespace
{

bool explains(const Check& cause, const Check& effect)
{
    // A mere warning does not stand for a failure.
    if (!is_broken(cause) || cause.board != effect.board ||
        (cause.status == Status::Warn && effect.status == Status::Fail))
        return false;
    if (effect.symptom) {
        // Colours that one command would put right are that command's fault.
        const bool diagnosed = effect.symptom == Garbled && effect.subject.command &&
                               effect.subject.command != cause.subject.command;
        const bool earlier = cause.time && effect.time && *effect.time < *cause.time;
        return (cause.id.kind().causes & *effect.symptom) && !diagnosed && !earlier;
    }
    return effect.id.kind().follows == cause.id.text() && is_high(cause) && is_high(cause) == is_high(effect);
}

} // namespace

std::optional<bool> is_high(const Check& check)
{
    const std::optional<double> bound = check.max ? check.max : check.min ? check.min : check.typ;
    return check.value && bound ? std::optional(*check.value > *bound) : std::nullopt;
}

void link_causes(Checks& checks)
{
    for (Check& effect : checks) {
        if (!is_broken(effect) || (!effect.symptom && effect.id.kind().follows.empty()))
            continue;
        const auto cause = std::find_if(checks.begin(), checks.end(), [&](const Check& c) {
            return effect.cause ? c.id == *effect.cause && c.board == effect.board : explains(c, effect);
        });
        if (cause == checks.end())
            continue;
        effect.cause = cause->cause.value_or(cause->id);
        // For want of a line of its own, the line to change is the cause's.
        if (!effect.location && effect.subject.property.empty() &&
            (cause->location || !cause->subject.property.empty())) {
            effect.subject = cause->subject;
            effect.location = cause->location;
        }
    }
}

std::vector<Cause> group_by_cause(const Checks& checks)
{
    std::map<std::pair<std::string_view, CheckId>, const Check*> roots;
    for (const Check& check : checks)
        if (is_broken(check) && !check.waived && !check.cause)
            roots.try_emplace({check.board, check.id}, &check);

    std::vector<Cause> causes;
    std::map<const Check*, size_t> places;
    for (const Check& check : checks) {
        const auto found = check.cause && !check.waived && check.not_waived.empty()
                               ? roots.find({check.board, *check.cause})
                               : roots.end();
        const Check* root = found == roots.end() ? &check : found->second;
        const auto [place, added] = places.try_emplace(root, causes.size());
        if (added)
            causes.push_back({root});
        if (root != &check)
            causes[place->second].consequences.push_back(&check);
    }
    return causes;
}

std::string describe_consequences(const Cause& cause)
{
    Strings parts;
    for (const Status status : {Status::Fail, Status::Warn}) {
        Strings ids;
        for (const Check* check : cause.consequences)
            if (check->status == status)
                ids.emplace_back(check->id.text());
        if (!ids.empty())
            parts.push_back(fmt::format("{} {}{}", join(ids), to_string(status), ids.size() == 1 ? "s" : ""));
    }
    return parts.empty() ? "" : "as a result, " + join(parts, ", and ");
}

} // namespace panelkit
