// SPDX-License-Identifier: MIT
#include "rules/judge.h"

#include "util/error.h"

namespace panelkit
{
namespace
{

constexpr size_t max_steps = 256;

/// A touch controller shares the connector, and none of the display's rules.
bool belongs_to_touch(const Record& record)
{
    return record.kind == "i2c" ||
           ((record.kind == "rail" || record.kind == "pin") && record.text("name").starts_with("touch-"));
}

} // namespace

Judge::Judge(const Spec& spec, const JudgeOptions& options)
    : spec_(spec), module_(spec, findings_), sequence_(spec, module_, findings_, evidence_),
      power_(spec, module_, findings_), backlight_(spec, module_, findings_),
      timing_(spec, options.sync_mode, findings_, evidence_),
      pictures_(spec, module_, findings_, options.on_sighting)
{
    module_.signals().listen([this, on_edge = options.on_edge](const Edge& edge) {
        sequence_.edge(edge);
        lit_ |= edge.signal == "light";
        const bool bus_line = edge.signal == "dc" || edge.signal == "cs" || edge.signal == "db";
        if (!edge.moment && !bus_line && evidence_.edges.size() < Evidence::max_edges)
            evidence_.edges.push_back(edge);
        if (on_edge)
            on_edge(edge);
    });

    if (Controller* controller = module_.controller()) {
        controller->on_command = [this](const ReceivedCommand& command) {
            timing_.pixels_received(command.pixels);
            if (command.code != 0 && evidence_.commands.size() < Evidence::max_commands)
                evidence_.commands.push_back(command);
        };
    }
}

void Judge::apply(const Record& record)
{
    if (announced_records_)
        throw Error("a record follows the end of the trace");
    findings_.set_time(record.time);

    if (record.kind == "end") {
        announced_records_ = record.number("records");
        return;
    }
    records_++;
    if (belongs_to_touch(record))
        return;

    // The scenario is between two operations, so no more of a command is on its way.
    if (module_.controller() && (record.kind == "update" || record.kind == "look"))
        module_.controller()->end_command();

    if (timing_.apply(record) || apply_scenario(record))
        return;
    if (!module_.apply(record))
        throw Error("unknown kind of record '{}'", printable(record.kind));
    power_.inputs_changed(record);
    backlight_.inputs_changed(record);
}

bool Judge::apply_scenario(const Record& record)
{
    const std::string& kind = record.kind;
    if (kind == "step") {
        end_step();
        in_scenario_ = true;
        findings_.set_step(record.text("name"));
        findings_.set_excused(false);
        if (evidence_.steps.size() < max_steps)
            evidence_.steps.emplace_back(record.time, record.text("name"));
    } else if (kind == "error") {
        findings_.insist(failed("driver." + record.text("step"), printable(record.payload)));
    } else if (kind == "look") {
        looked_ |= record.has("pattern");
        pictures_.look(record);
    } else if (kind == "brightness") {
        backlight_.level_set(record);
    } else if (kind == "rest") {
        if (!contains({"blanked", "suspended", "unbound"}, record.text("state")))
            throw Error("a rest is blanked, suspended or unbound");
        power_.at_rest(record.text("state"));
        findings_.set_excused(false);
    } else if (kind == "bound") {
        note_driver(record.text("module"));
    } else if (kind == "board") {
        if (record.has("own-modules"))
            own_modules_ = split(record.text("own-modules"), ',');
    } else if (kind == "fault") {
        if (record.text("operation") == "gpio")
            power_.gpio_failed();
        if (record.text("operation") != "late") {
            findings_.set_excused(true);
            findings_.conclude(
                skipped("sequence.under-fault",
                        "from each injected fault until the display is off "
                        "again, only the rails, the pins left high and the kernel's log are judged"));
        }
        if (evidence_.faults.size() < Evidence::max_faults)
            evidence_.faults.push_back(printable(record.text("operation") + " " + record.text("target")));
    } else if (kind == "kernel") {
        findings_.conclude(failed("kernel.log", "the kernel reports: " + printable(record.payload)));
    } else {
        return contains({"stdout", "stderr", "exit"}, kind);
    }
    return true;
}

void Judge::note_driver(const std::string& module)
{
    const std::string seen = "the panel is driven by " + printable(module);
    if (own_modules_.empty() || contains(own_modules_, module))
        findings_.conclude(passed("driver.module", seen));
    else
        findings_.conclude(
            warned("driver.module", seen + ", which is not from --driver; compare the compatibles"));
}

/// A step that is followed by another, or by the end of the trace, has run to its end.
void Judge::end_step()
{
    if (!findings_.step().empty())
        findings_.conclude(passed("driver." + findings_.step(), "the step completed"));
}

void Judge::note_unchecked()
{
    for (const UnseenLimit& limit : spec_.unseen) {
        Check check = skipped(limit.id, fmt::format("{} ({})", limit.reason, to_string(limit.citation)));
        check.citation = limit.citation;
        findings_.conclude(std::move(check));
    }

    for (const Interface& interface : spec_.interfaces) {
        const char* id = interface.kind == InterfaceKind::I8080 ? "bus.read-cycle" : "bus.read-clock";
        if (interface.read_cycle && module_.uses(interface.kind))
            findings_.conclude(skipped(id, "the driver never read from the module"));
    }

    if (in_scenario_)
        findings_.conclude(skipped("backlight.levels", "no brightness level was tried"));

    if (spec_.interfaces.empty()) {
        for (const char* group : {"timing", "format", "supply", "sequence", "backlight", "bus"})
            findings_.conclude(
                skipped(fmt::format("{}.datasheet", group),
                        fmt::format("no {} limit was checked: give the panel's spec with --panel", group)));
    } else if (spec_.sequence.empty()) {
        findings_.conclude(skipped("sequence.datasheet", "the spec has no [sequence] rules"));
    }

    if (!module_.knows_picture())
        findings_.conclude(inconclusive("picture.glass", "without a [controller] in the spec, nothing says "
                                                         "whether the panel lit"));
    else if (!looked_)
        findings_.conclude(lit_ ? skipped("picture.glass", "the trace does not say what was drawn")
                                : inconclusive("picture.glass", "the panel never lit"));
}

Judgement Judge::finish()
{
    if (Controller* controller = module_.controller())
        controller->end_command();

    const bool complete = announced_records_ == records_;
    if (complete) {
        end_step();
        findings_.set_excused(false);
        if (in_scenario_)
            power_.at_rest("shut down");
        sequence_.finish();
        power_.finish();
        findings_.conclude(passed("trace.complete", fmt::format("all {} records arrived", records_)));
    } else if (announced_records_) {
        findings_.conclude(
            failed("trace.complete", fmt::format("{} records were written, and the trace has {}",
                                                 *announced_records_, records_)));
    } else {
        findings_.insist(failed("trace.complete", "the trace stops before its end: the guest died or hung"));
    }

    if (complete && in_scenario_)
        findings_.conclude(passed("kernel.log", "no warning, oops or hang"));
    timing_.finish();
    note_unchecked();

    Checks checks = findings_.checks();
    sequence_.explain_skips(checks);
    return {std::move(checks), std::move(evidence_), complete};
}

} // namespace panelkit
