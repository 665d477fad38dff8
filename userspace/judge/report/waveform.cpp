// SPDX-License-Identifier: MIT
#include "report/waveform.h"

#include "util/error.h"

#include <algorithm>
#include <set>

namespace panelkit
{
namespace
{

constexpr int label_width = 90;
constexpr int column_width = 66;
constexpr int row_height = 26;
constexpr int gaps_height = 18;
constexpr int swing = 14;
constexpr int interval_height = 24;
constexpr size_t max_columns = 48;

struct Window {
    GuestTime first, last;

    bool holds(GuestTime time) const { return time >= first && time <= last; }
    bool holds(const Interval& interval) const { return holds(interval.from) && holds(interval.to); }
};

std::string duration(GuestTime time)
{
    return to_string(in_best_unit(time), 4);
}

class Drawing
{
public:
    Drawing(const Evidence& evidence, Window window) : evidence_(evidence), window_(window)
    {
        for (const Edge& edge : evidence.edges) {
            if (!window.holds(edge.time))
                continue;
            if (columns_.size() >= max_columns && !columns_.contains(edge.time)) {
                cut_at_ = edge.time;
                break;
            }
            columns_.insert(edge.time);
            if (!contains(signals_, edge.signal))
                signals_.push_back(edge.signal);
        }
        if (!cut_at_ && evidence.edges.size() == Evidence::max_edges &&
            window.last >= evidence.edges.back().time)
            cut_at_ = evidence.edges.back().time;
        for (const Interval& interval : evidence.intervals) {
            if (!window.holds(interval))
                continue;
            intervals_.push_back(interval);
            columns_.insert({interval.from, interval.to});
        }
    }

    std::string remark() const
    {
        if (!cut_at_)
            return "not to scale";
        return fmt::format("not to scale; for the signals from {:.3f} s on, see trace.vcd",
                           Seconds(*cut_at_).count());
    }

    std::string svg() const
    {
        const int signals_bottom = gaps_height + row_height * static_cast<int>(signals_.size()) + 8;
        const int height = signals_bottom + interval_height * static_cast<int>(intervals_.size()) + 8;
        std::string body = draw_gaps(signals_bottom);
        int y = signals_bottom;
        for (const Interval& interval : intervals_)
            body += draw(interval, y += interval_height);
        y = gaps_height;
        for (const std::string& signal : signals_)
            body += draw(signal, y += row_height);
        return fmt::format(
            R"(<svg class="wave" role="img" width="{0}" height="{1}" viewBox="0 0 {0} {1}">{2}</svg>)",
            right() + 240, height, body);
    }

private:
    int x(GuestTime time) const
    {
        const auto column = std::distance(columns_.begin(), columns_.lower_bound(time));
        return label_width + column_width / 2 + column_width * static_cast<int>(column);
    }
    int right() const { return label_width + column_width * static_cast<int>(columns_.size()); }

    /// Above the signals, the time from each edge to the next.
    std::string draw_gaps(int bottom) const
    {
        std::string gaps;
        std::optional<GuestTime> previous;
        for (const GuestTime time : columns_) {
            gaps += fmt::format(R"(<path class="guide" d="M{} 2V{}"/>)", x(time), bottom);
            if (previous)
                gaps += fmt::format(R"(<text x="{}" y="12">{}</text>)", x(time) - column_width / 2,
                                    duration(time - *previous));
            previous = time;
        }
        return R"(<g class="gaps">)" + gaps + "</g>";
    }

    std::string draw(const std::string& signal, int low) const
    {
        bool start = false;
        std::string steps;
        for (const Edge& edge : evidence_.edges) {
            if (edge.signal == signal && edge.time < window_.first)
                start = edge.level;
            else if (edge.signal == signal && columns_.contains(edge.time))
                steps +=
                    fmt::format("H{}L{} {}", x(edge.time) - 2, x(edge.time) + 2, low - swing * edge.level);
        }
        return fmt::format(R"(<text x="0" y="{}">{}</text><path class="signal" d="M{} {}{}H{}"/>)", low - 2,
                           escape_markup(printable(signal)), label_width, low - swing * start, steps,
                           right());
    }

    std::string draw(const Interval& interval, int y) const
    {
        const std::string name = escape_markup(interval.id.name());
        const int from = x(interval.from), to = x(interval.to);
        const bool out_of_order = interval.broken && interval.from == interval.to;
        return fmt::format(R"(<g class="{0}"><path class="guide" d="M{1} 4V{3}M{2} 4V{3}"/>)"
                           R"(<path class="span" d="M{1} {4}v8m0 -4H{2}m0 -4v8"/>)"
                           R"(<text x="{5}" y="{3}">{6}{7}: {8}</text></g>)",
                           interval.broken ? "broken" : "kept", from, to, y, y - 8, to + 6,
                           interval.broken ? "✗ " : "", name,
                           out_of_order ? "out of order" : duration(interval.to - interval.from));
    }

    const Evidence& evidence_;
    Window window_;
    std::optional<GuestTime> cut_at_;
    std::set<GuestTime> columns_;
    Strings signals_;
    std::vector<Interval> intervals_;
};

/// From the start of a step to the start of the next.
std::optional<Window> step_window(const Evidence& evidence, std::string_view name)
{
    for (size_t i = 0; i < evidence.steps.size(); i++)
        if (evidence.steps[i].second == name)
            return Window{evidence.steps[i].first,
                          i + 1 < evidence.steps.size() ? evidence.steps[i + 1].first : GuestTime::max()};
    return std::nullopt;
}

} // namespace

std::vector<Figure> draw_waveforms(const Evidence& evidence)
{
    if (evidence.edges.empty())
        return {};

    std::vector<std::pair<std::string, Window>> windows;
    if (const auto window = step_window(evidence, "first-light"))
        windows.emplace_back("Power-on", Window{GuestTime(0), window->last});
    else
        windows.emplace_back(
            "From the start",
            Window{GuestTime(0), evidence.edges[std::min(evidence.edges.size(), max_columns) - 1].time});

    // The first blank, as far as the edge that starts the next power-on.
    if (auto window = step_window(evidence, "blank")) {
        const auto rise = std::find_if(evidence.edges.begin(), evidence.edges.end(), [&](const Edge& edge) {
            return window->holds(edge.time) && edge.level;
        });
        if (rise != evidence.edges.end())
            window->last = rise->time;
        windows.emplace_back("Power-off, and on again at once", *window);
    }

    for (const Interval& interval : evidence.intervals) {
        const auto shows = [&](const auto& window) { return window.second.holds(interval); };
        constexpr GuestTime around = std::chrono::milliseconds(300);
        if (interval.broken && std::none_of(windows.begin(), windows.end(), shows))
            windows.emplace_back(fmt::format("Around {:.3f} s", Seconds(interval.to).count()),
                                 Window{interval.from - around, interval.to + around});
    }

    std::vector<Figure> figures;
    figures.reserve(windows.size());
    for (const auto& [title, window] : windows) {
        const Drawing drawing(evidence, window);
        figures.push_back({fmt::format("{} ({})", title, drawing.remark()), drawing.svg()});
    }
    return figures;
}

} // namespace panelkit
