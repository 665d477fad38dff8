// SPDX-License-Identifier: MIT
#include "capture/slow_signals.h"
#include "util/format.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace panelkit
{
namespace
{

/// A line that has no edge for so long carries no video.
constexpr std::chrono::milliseconds silence(60);
/// Enough for three frames of 4096 lines.
constexpr size_t max_edges = 25'000;

/// `place` counts pixel clocks if they were captured, and else nanoseconds.
struct Mark {
    GuestTime time;
    double place;
    bool level;
};
using Marks = std::vector<Mark>;

struct Pulse {
    double start, length;
};

/// A line's pulses at one level.
std::vector<Pulse> pulses_of(const Marks& marks, bool level)
{
    std::vector<Pulse> pulses;
    for (size_t i = 0; i + 1 < marks.size(); i++)
        if (marks[i].level == level)
            pulses.push_back({marks[i].place, marks[i + 1].place - marks[i].place});
    return pulses;
}

/// A line is active at the level whose longest stretch is the shorter.
bool is_active_high(const Marks& marks)
{
    double longest[2] = {};
    for (const bool level : {false, true})
        for (const Pulse& pulse : pulses_of(marks, level))
            longest[level] = std::max(longest[level], pulse.length);
    return longest[1] <= longest[0];
}

/// The first whole frame of a burst.
class Frame
{
public:
    explicit Frame(const Marks& de) : de_high_(is_active_high(de)), lines_(pulses_of(de, de_high_))
    {
        double shortest = INFINITY;
        for (size_t i = 1; i < lines_.size(); i++)
            shortest = std::min(shortest, lines_[i].start - lines_[i - 1].start);
        std::vector<size_t> firsts;
        for (size_t i = 1; i < lines_.size() && firsts.size() < 2; i++)
            if (lines_[i].start - lines_[i - 1].start > 1.5 * shortest)
                firsts.push_back(i);
        if (firsts.size() < 2 || firsts[1] - firsts[0] < 2 || shortest <= 0) {
            lines_.clear();
            return;
        }
        const auto time_at = [&](size_t line) { return de[2 * line + (de[0].level != de_high_)].time; };
        duration_ = time_at(firsts[1]) - time_at(firsts[0]);
        length_ = lines_[firsts[1]].start - lines_[firsts[0]].start;
        lines_ = {lines_.begin() + ptrdiff_t(firsts[0]), lines_.begin() + ptrdiff_t(firsts[1])};
        line_ = (lines_.back().start - lines_.front().start) / static_cast<double>(lines_.size() - 1);
    }

    /// Without a captured clock, a line is taken to have `width` pixels. Returns what was seen.
    Strings describe(Record& record, const Marks& hsync, const Marks& vsync, int width) const
    {
        double active = 0;
        for (const Pulse& line : lines_)
            active += line.length / static_cast<double>(lines_.size());
        const double pixel = width > 0 ? active / width : 1;
        const auto whole = [](double value) {
            return static_cast<int>(std::clamp(std::round(value), 0.0, 65535.0));
        };
        if (lines_.empty() || lines_.size() > 4096 || !(active / pixel >= 1 && active / pixel <= 4096) ||
            duration_ <= GuestTime(0))
            return {};

        Strings seen = {"timing"};
        const int columns = whole(active / pixel), htotal = whole(line_ / pixel);
        const int rows = static_cast<int>(lines_.size()), vtotal = whole(length_ / line_);
        const auto axis = [&](const char* name, const Marks& marks, int size, int total,
                              const std::vector<double>& ends, double unit) {
            // The mean of the first pulse after each end.
            const std::vector<Pulse> pulses = pulses_of(marks, is_active_high(marks));
            double porch = 0, sync = 0;
            auto next = pulses.begin();
            for (const double end : ends) {
                next = std::find_if(next, pulses.end(),
                                    [&](const Pulse& pulse) { return pulse.start >= end - unit / 2; });
                if (next == pulses.end())
                    return fmt::format("{},{},0,0", size, std::max(total - size, 0));
                porch += (next->start - end) / unit / static_cast<double>(ends.size());
                sync += next->length / unit / static_cast<double>(ends.size());
            }
            seen.emplace_back(name);
            record.set(name, is_active_high(marks) ? "high" : "low");
            return fmt::format("{},{},{},{}", size, whole(porch), whole(sync),
                               std::max(total - size - whole(porch) - whole(sync), 0));
        };
        std::vector<double> line_ends;
        for (const Pulse& line : lines_)
            line_ends.push_back(line.start + line.length);
        record.set("h", axis("hsync", hsync, columns, htotal, line_ends, pixel));
        // VSYNC changes in the blanking before a line, with HSYNC, or as the line's pixels would start.
        record.set("v",
                   axis("vsync", vsync, rows, vtotal, {lines_.back().start + (line_ + active) / 2}, line_));
        record
            .set("clock",
                 std::max<int64_t>(std::llround(double(htotal) * vtotal / Seconds(duration_).count()), 1))
            .set("de", de_high_);
        return seen;
    }

private:
    bool de_high_;
    std::vector<Pulse> lines_;
    double line_ = 0, length_ = 0;
    GuestTime duration_{};
};

class VideoDecoder
{
public:
    VideoDecoder(const ChannelMap& channels, const Spec& spec, SlowSignals& signals)
        : spec_(spec),
          signals_(signals), masks_{channels.mask("de"), channels.mask("hsync"), channels.mask("vsync")},
          clock_(channels.mask("pclk")), level_(masks_[0] ? 0 : channels.mask("video"))
    {
    }

    void change(GuestTime time, uint64_t levels)
    {
        const uint64_t changed = before_.value_or(levels & ~level_) ^ levels;
        before_ = levels;
        clocks_ += (changed & levels & clock_) != 0;
        if (changed & level_ && levels & level_)
            start(time);
        else if (changed & level_)
            signals_.add(time, "video").set("on", 0);
        if (level_ || !(changed & (masks_[0] | masks_[1] | masks_[2])))
            return;

        if (first_ && time - last_ > silence)
            finish(time);
        if (changed & levels & masks_[0])
            compare_frames(time);
        first_ = first_.value_or(time);
        last_ = time;
        for (size_t i = 0; i < std::size(masks_); i++)
            if (changed & masks_[i] && marks_[i].size() < max_edges)
                marks_[i].push_back(
                    {time, static_cast<double>(clock_ ? clocks_ : time.count()), (levels & masks_[i]) != 0});
    }

    void finish(GuestTime time)
    {
        // A lone edge is a line that is parked.
        if (first_ && (continues_ || marks_[0].size() > 2)) {
            describe();
            if (time - last_ > silence)
                signals_.add(last_, "video").set("on", 0);
        }
        first_.reset();
        continues_ = false;
        frames_ = {};
        for (Marks& marks : marks_)
            marks.clear();
    }

    Strings seen() const { return level_ ? Strings() : seen_; }

private:
    void describe()
    {
        // It may have run since before the capture.
        Record& record = start(*first_ < std::chrono::milliseconds(1) ? GuestTime(0) : *first_);
        const Strings seen =
            (clock_ || spec_.is_module()) && marks_[0].size() > 2
                ? Frame(marks_[0]).describe(record, marks_[1], marks_[2], clock_ ? 0 : spec_.panel.width)
                : Strings();
        if (continues_ && seen.empty())
            signals_.records.pop_back();
        else
            std::erase_if(seen_, [&](const std::string& name) { return !contains(seen, name); });
    }

    /// At each rise of DE. From a frame that differs from the one before it, the timing is taken anew.
    void compare_frames(GuestTime time)
    {
        const GuestTime line = time - std::exchange(frames_.last_rise, time);
        const GuestTime before = std::exchange(frames_.last_line, line);
        // The first two rises have no line before them.
        if (++frames_.rises < 3 || line <= before * 3 / 2)
            return;
        const auto start = std::exchange(frames_.start, std::pair(time, frames_.rises));
        if (!start)
            return;
        const std::pair frame(time - start->first, frames_.rises - start->second);
        const auto last = std::exchange(frames_.last, frame);
        if (!last ||
            (frame.second == last->second && std::chrono::abs(frame.first - last->first) < frame.first / 100))
            return;

        frames_.last.reset();
        signals_.add(time, "remark").set("what", "video").set("level", "warn").payload =
            fmt::format("the video is not steady: at {:.6f} s a frame has {} lines in {:.2f} ms, and the one "
                        "before {} in {:.2f} ms",
                        Seconds(start->first).count(), frame.second, Seconds(frame.first).count() * 1e3,
                        last->second, Seconds(last->first).count() * 1e3);
        describe();
        first_ = time;
        continues_ = true;
        for (Marks& marks : marks_)
            marks.clear();
    }

    /// With a timing that the recording does not claim to have seen.
    Record& start(GuestTime time)
    {
        const Interface* video = spec_.video_interface();
        const bool dsi =
            video ? video->kind == InterfaceKind::Dsi : spec_.find_interface(InterfaceKind::Dsi) != nullptr;
        return signals_.add(time, "video")
            .set("on", 1)
            .set("output", dsi     ? video ? "dsi-video" : "dsi-command"
                           : video ? to_string(video->kind)
                                   : "dpi")
            .set("format", "unseen")
            .set("clock", 1)
            .set("h", "1,0,0,0")
            .set("v", "1,0,0,0");
    }

    const Spec& spec_;
    SlowSignals& signals_;
    uint64_t masks_[3], clock_;
    uint64_t level_; ///< a channel that is high for as long as there is video
    Marks marks_[3];
    std::optional<uint64_t> before_;
    std::optional<GuestTime> first_;
    GuestTime last_{};
    bool continues_ = false; ///< the marks are not the first of their burst
    struct Frames {
        GuestTime last_rise{}, last_line{};
        int64_t rises = 0;
        std::optional<std::pair<GuestTime, int64_t>> start, last; ///< in time and in rises
    } frames_;
    int64_t clocks_ = 0;
    Strings seen_ = {"timing", "hsync", "vsync"};
};

} // namespace

void read_video(const Capture& capture, const ChannelMap& channels, const Spec& spec, SlowSignals& signals)
{
    if (!channels.has("de") && !channels.has("video"))
        return;
    VideoDecoder decoder(channels, spec, signals);
    decoder.finish(capture.read({[&](GuestTime time, uint64_t levels) { decoder.change(time, levels); }}));
    signals.seen.emplace_back("video");
    for (const std::string& name : decoder.seen())
        signals.seen.push_back(name);
}

} // namespace panelkit
