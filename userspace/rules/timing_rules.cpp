// SPDX-License-Identifier: MIT
#include "rules/timing_rules.h"

#include "util/error.h"

namespace panelkit
{
namespace
{

constexpr size_t max_vblanks = 10000;

} // namespace

bool TimingRules::apply(const Record& record)
{
    const std::string& kind = record.kind;
    if (kind == "mode") {
        judge_vblanks();
        reported_mode_ = parse_mode(record);
        no_vblank_ = !record.flag("vblank");
    } else if (kind == "vblank") {
        if (!reported_mode_)
            throw Error("a vblank comes before any mode");
        if (vblanks_.samples() < max_vblanks)
            vblanks_.add(
                {static_cast<uint64_t>(record.number("sequence")), GuestTime(record.number("time"))});
    } else if (kind == "update-start") {
        update_start_ = record.time;
        update_ = {};
    } else if (kind == "update") {
        end_update(record);
    } else if (kind == "te-timeout") {
        findings_.note(failed("bus.te",
                              "no tearing-effect pulse came, so the host sent a frame unsynchronised; "
                              "send 35h (tear on) and 11h (sleep out)"));
    } else {
        if (kind == "video" && record.flag("on"))
            video_on(parse_video(record));
        count_traffic(record);
        return false;
    }
    return true;
}

void TimingRules::video_on(const VideoLink& link)
{
    context_.interface = link.kind;
    if (spec_.find_interface(link.kind))
        findings_.note(check_mode(spec_, link.mode, context_));
    if (link.command_mode)
        findings_.note(skipped("bus.te", "no refresh was measured"));
}

void TimingRules::count_traffic(const Record& record)
{
    if (record.kind == "spi") {
        const int64_t bits = record.number("bits", 1, 16);
        const uint64_t words = record.payload.size() / (bits > 8 ? 2 : 1);
        update_.bus_bytes += (words * bits + 7) / 8;
        update_.wire_time +=
            Seconds(static_cast<double>(words * bits) / static_cast<double>(record.number("hz", 1)));
    } else if (record.kind == "parallel") {
        update_.bus_bytes += (record.payload.size() / 4 * record.number("lines", 1, 24) + 7) / 8;
    }
}

void TimingRules::end_update(const Record& record)
{
    update_.width = static_cast<int>(record.number("width", 1, Image::max_side));
    update_.height = static_cast<int>(record.number("height", 1, Image::max_side));
    update_.duration = record.time - update_start_;
    if (update_.bus_bytes > 0 && evidence_.updates.size() < Evidence::max_updates)
        evidence_.updates.push_back(update_);
}

void TimingRules::judge_vblanks()
{
    if (vblanks_.samples() == 0)
        return;

    const bool known = context_.interface && spec_.find_interface(*context_.interface);
    for (Check check : check_measured_refresh(known ? &spec_ : nullptr, *reported_mode_, vblanks_, context_))
        findings_.conclude(std::move(check));
    if (const auto estimate = vblanks_.estimate()) {
        evidence_.measured_refresh = estimate->rate;
        if (findings_.has("bus.te"))
            findings_.conclude(passed("bus.te", "the tearing-effect signal paced every frame"));
    }
    vblanks_ = {};
}

void TimingRules::finish()
{
    judge_vblanks();
    if (!reported_mode_)
        return;

    if (no_vblank_) {
        std::string message = "the device has no real vblank, so no refresh can be measured";
        for (const Update& update : evidence_.updates) {
            if (update.width == reported_mode_->hdisplay && update.duration.count() > 0) {
                message +=
                    fmt::format("; it takes {:.2f} full-frame updates a second", 1 / update.duration.count());
                break;
            }
        }
        findings_.conclude(skipped("timing.measured-refresh", message));
    } else if (!evidence_.measured_refresh) {
        findings_.conclude(
            skipped("timing.measured-refresh", "the trace has too few vblanks; run the step 'flips'"));
    }
}

} // namespace panelkit
