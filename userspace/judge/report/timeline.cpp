// SPDX-License-Identifier: MIT
#include "report/timeline.h"

#include "trace/payload.h"

#include <algorithm>

namespace panelkit
{
namespace
{

const std::string pixels = "pixels";

using Changes = std::vector<const Change*>;

Changes shared(const Timeline& own, const Timeline& other)
{
    Changes kept;
    for (const Change& change : own.changes())
        if (own.sees(change.signal) && other.sees(change.signal))
            kept.push_back(&change);
    return kept;
}

} // namespace

Timeline::Timeline(const Spec& spec, bool whole)
    : spec_(spec), whole_(whole),
      judge_(spec, {.on_edge = [this](const Edge& e) { edge(e); },
                    .on_command = [this](const ReceivedCommand& c) { command(c); }})
{
}

void Timeline::add(Change change)
{
    constexpr std::chrono::milliseconds after_light(500);
    if (!whole_ && lit_ && change.time > *lit_ + after_light)
        return;
    if (!whole_ && end_) {
        // From the first change of a pin or rail on, it is another power cycle.
        next_cycle_ |= change.signal != "commands" && change.signal != "frames";
        if (!next_cycle_ && !follows(change.what))
            following_.push_back(change.what);
        return;
    }
    cut_ |= changes_.size() == max_changes;
    // A command is told only once it has ended.
    const auto later = std::find_if(changes_.rbegin(), changes_.rend(),
                                    [&](const Change& h) { return h.time <= change.time; });
    if (!cut_)
        changes_.insert(later.base(), std::move(change));
}

void Timeline::edge(const Edge& edge)
{
    const Module& module = judge_.module();
    const Inputs& inputs = module.inputs();
    if (edge.signal == "light" && inputs.is_start(edge.time))
        found_lit_ = edge.level;
    else if (edge.signal == "light" && edge.level && !lit_)
        lit_ = edge.time;
    else if (edge.signal == "light" && lit_ && !end_)
        end_ = edge.time;
    if (edge.moment || inputs.is_start(edge.time) || inputs.is_fixed(edge.signal) ||
        contains({"dc", "cs", "wr", "rd", "db", "te", "light", "awake", "display", "backlight"}, edge.signal))
        return;

    const auto rail = inputs.rails().find(edge.signal);
    const bool is_rail = rail != inputs.rails().end();
    if (is_rail && rail->second.always_on)
        return;
    Change change{edge.time, edge.signal,
                  edge.signal + (inputs.lines().contains(edge.signal) && edge.signal != "pwm"
                                     ? edge.level ? " high" : " low"
                                 : edge.level ? " on"
                                              : " off")};
    if (is_rail && edge.level && rail->second.voltage)
        change.value = fmt::format("{:.1f} V", rail->second.voltage->volts);
    if (const auto& link = module.link();
        edge.signal == "video" && link && !link->command_mode && inputs.sees("timing"))
        change.value = to_modeline(link->mode);
    if (const auto& pwm = inputs.pwm(); edge.signal == "pwm" && edge.level && pwm && pwm->period.count() > 0)
        change.value = format_number(1 / Seconds(pwm->period).count(), 3) + " Hz";
    add(std::move(change));
}

void Timeline::command(const ReceivedCommand& command)
{
    if (command.page == 0 && (command.code == dcs::WriteStart || command.code == dcs::WriteContinue)) {
        // A picture may come in any number of pieces, and only the first one's window is kept.
        const auto is_window = [](const Change& h) {
            return h.what == dcs::describe(dcs::Columns) || h.what == dcs::describe(dcs::Rows);
        };
        const auto before = std::find_if_not(changes_.rbegin(), changes_.rend(), is_window);
        if (before != changes_.rend() && before->what == pixels)
            changes_.erase(before.base(), changes_.end());
        else
            add({command.time, "frames", pixels});
    } else if (command.page != 0 || command.code != dcs::Nop) {
        add({command.time, command.page == 0 ? "commands" : "parameters", describe(command),
             !sees("parameters") || (command.page == 0 && dcs::is_read(command.code)) ? ""
             : command.parameters.empty()                                             ? "none"
                                          : to_hex(command.parameters, " ")});
    }
}

void Timeline::apply(const TraceEvent& event)
{
    // What came before the panel was last at rest is the end of an earlier cycle.
    if (!whole_ && !lit_ &&
        (event.as<event::Rest>() ||
         (found_lit_ && event.as<event::Call>() && event.as<event::Call>()->name == "drm_panel_prepare"))) {
        judge_.apply(event);
        return changes_.clear();
    }
    if (lit_ && !end_ && (event.as<event::Step>() || event.as<event::Look>())) {
        judge_.apply(event);
        end_ = event.time;
        return;
    }

    judge_.apply(event);
    const auto* packet = event.as<event::Packet>();
    if (packet && (packet->lost || !spec_.controller) && !packet->bytes.empty() && packet->type != 0x37)
        add({event.time, "commands", dcs::describe(packet->bytes[0]),
             packet->lost                ? "lost"
             : packet->bytes.size() == 1 ? "none"
                                         : to_hex(packet->bytes.substr(1), " ")});
}

void Timeline::finish()
{
    judge_.finish();
    if (!whole_ && end_)
        std::erase_if(changes_, [&](const Change& h) { return h.time >= *end_ && h.time > *lit_; });
}

std::vector<Pairing> line_up(const Timeline& a, const Timeline& b, Seconds slack)
{
    const Changes left = shared(a, b), right = shared(b, a);
    // The best score of each pair of tails, where an equal value breaks a tie.
    const size_t columns = right.size() + 1;
    std::vector<uint16_t> best((left.size() + 1) * columns);
    const auto paired = [&](size_t i, size_t j) {
        return left[i]->what != right[j]->what
                   ? 0
                   : best[(i + 1) * columns + j + 1] + 2 + (left[i]->value == right[j]->value);
    };
    for (size_t i = left.size(); i-- > 0;)
        for (size_t j = right.size(); j-- > 0;)
            best[i * columns + j] =
                std::max<int>({paired(i, j), best[(i + 1) * columns + j], best[i * columns + j + 1]});

    std::vector<Pairing> rows;
    std::optional<Pairing> last;
    for (size_t i = 0, j = 0; i < left.size() || j < right.size();) {
        const uint16_t score = best[i * columns + j];
        if (score == 0 || paired(i, j) != score) {
            const bool only_left = i < left.size() && best[(i + 1) * columns + j] == score;
            rows.push_back(only_left ? Pairing{left[i++]} : Pairing{nullptr, right[j++]});
            continue;
        }
        Pairing& row = rows.emplace_back(Pairing{left[i++], right[j++]});
        row.other_value = !row.a->value.empty() && !row.b->value.empty() && row.a->value != row.b->value;
        if (last) {
            row.waits = {row.a->time - last->a->time, row.b->time - last->b->time};
            const auto [shorter, longer] = std::minmax(row.waits->first, row.waits->second);
            row.other_wait = longer - shorter > std::max<Seconds>(slack, shorter / 5);
        }
        last = row;
    }
    const auto is_beyond = [&](const Pairing& row) {
        return (!row.b && b.follows(row.a->what)) || (!row.a && a.follows(row.b->what));
    };
    while (!rows.empty() && is_beyond(rows.back()))
        rows.pop_back();
    return rows;
}

} // namespace panelkit
