// SPDX-License-Identifier: MIT
#include "timing/solver.h"

#include "timing/axis_space.h"
#include "util/error.h"

#include <algorithm>
#include <cmath>

namespace panelkit
{
namespace
{

constexpr double same_refresh = 0.005; // Hz

struct Candidate {
    size_t clock_index;
    int htotal, vtotal;
    double error; ///< from the wanted refresh, in Hz
};

/// The tree holds whole hertz.
Frequency as_printed(Frequency clock)
{
    return Frequency::from_hz(std::round(clock.hz()));
}

/// The timings that a set of tables leaves.
class Search
{
public:
    Search(const Spec& spec, const SolveRequest& request, bool with_hv)
        : spec_(spec), request_(request), h_("h", spec.panel.width, request.horizontal),
          v_("v", spec.panel.height, request.vertical)
    {
        add_table(spec.timing.table);
        if (with_hv)
            add_table(*spec.timing.hv);
    }

    Solution run() const
    {
        Checks obstacles;
        if (const auto check = check_clocks())
            obstacles.push_back(*check);
        for (const AxisSpace* axis : {&h_, &v_})
            if (const auto reason = axis->why_empty())
                obstacles.push_back(failed("solve.porches", *reason));
        if (!obstacles.empty())
            return {.checks = obstacles};

        double least = INFINITY;
        for_each_candidate([&](const Candidate& c) { least = std::min(least, c.error); });
        std::optional<Candidate> best;
        for_each_candidate([&](const Candidate& c) {
            if (c.error <= least + same_refresh && (!best || oddness(c) < oddness(*best)))
                best = c;
        });
        if (!best)
            return {.checks = {judge_rule("solve.refresh", false,
                                          "no legal totals give a refresh of " + allowed_refresh().range() +
                                              " at this clock",
                                          allowed_refresh().citation, "use another clock")}};

        const Videomode mode = Videomode::from_axes(as_printed(request_.clocks[best->clock_index]),
                                                    h_.split(best->htotal), v_.split(best->vtotal));
        return {mode, best->clock_index, check_mode(spec_, mode, {request_.sync_mode})};
    }

private:
    void add_table(const TimingTable& table)
    {
        if (table.clock)
            clock_limits_.push_back(*table.clock);
        h_.restrict_to(table.horizontal);
        v_.restrict_to(table.vertical);
    }

    const Limit* broken_limit(Frequency clock) const
    {
        for (const Limit& limit : clock_limits_)
            if (!limit.admits(as_printed(clock).hz()))
                return &limit;
        return nullptr;
    }

    /// If no clock is legal, the failure of the one that comes nearest.
    std::optional<Check> check_clocks() const
    {
        const auto miss = [&](Frequency clock) {
            const Limit* limit = broken_limit(clock);
            return !limit                     ? 0
                   : limit->below(clock.hz()) ? *limit->min - clock.hz()
                                              : clock.hz() - limit->max.value_or(0);
        };
        const Frequency nearest =
            *std::min_element(request_.clocks.begin(), request_.clocks.end(), [&](Frequency a, Frequency b) {
                return std::abs(miss(a)) < std::abs(miss(b));
            });
        const Limit* limit = broken_limit(nearest);
        if (!limit)
            return std::nullopt;
        Check check =
            judge("timing.clock", request_.clocks.size() > 1 ? "the nearest pixel clock" : "pixel clock",
                  as_printed(nearest), *limit,
                  "no porches can make up for that: the SoC must make a clock of " + limit->range());
        check.status = Status::Fail;
        return check;
    }

    Limit allowed_refresh() const
    {
        Limit limit =
            spec_.timing.refresh.value_or(Limit{.unit = units::hz, .citation = spec_.panel.citation});
        limit.min = std::max(limit.min.value_or(1), 1.0);
        return limit;
    }

    void for_each_candidate(const std::function<void(const Candidate&)>& visit) const
    {
        const Limit allowed = allowed_refresh();
        const double target =
            std::max(std::min(request_.refresh.hz(), allowed.max.value_or(INFINITY)), *allowed.min);
        const IntRange widths = h_.totals(), heights = v_.totals();
        for (size_t i = 0; i < request_.clocks.size(); i++) {
            const double clock = as_printed(request_.clocks[i]).hz();
            if (broken_limit(request_.clocks[i]))
                continue;
            for (int vtotal = heights.min; vtotal <= heights.max; vtotal++) {
                const double ideal = std::clamp<double>(clock / target / vtotal, widths.min, widths.max);
                for (const double htotal : {std::floor(ideal), std::ceil(ideal)})
                    if (const double refresh = clock / (htotal * vtotal); allowed.admits(refresh))
                        visit(
                            {i, static_cast<int>(htotal), vtotal, std::abs(refresh - request_.refresh.hz())});
            }
        }
    }

    double oddness(const Candidate& c) const
    {
        return std::hypot(std::log(c.htotal / h_.typical_total()), std::log(c.vtotal / v_.typical_total()));
    }

    const Spec& spec_;
    const SolveRequest& request_;
    AxisSpace h_, v_;
    std::vector<Limit> clock_limits_;
};

} // namespace

Frequency default_refresh(const Spec& spec)
{
    const TimingTable& table = spec.timing.table;
    const auto typical = [](const std::optional<Limit>& limit) { return limit ? limit->typ.value_or(0) : 0; };
    if (typical(spec.timing.refresh) > 0)
        return Frequency::from_hz(typical(spec.timing.refresh));
    const double frame = typical(table.horizontal.total) * typical(table.vertical.total);
    return Frequency::from_hz(frame > 0 && typical(table.clock) > 0 ? typical(table.clock) / frame : 60);
}

Solution solve(const Spec& spec, const SolveRequest& request)
{
    if (!spec.video_interface())
        throw Error("{} refreshes from its own memory: it has no porches to solve for", spec.panel.name);
    if (request.clocks.empty() || request.refresh.hz() <= 0)
        throw Error("a clock and a refresh above zero are needed");

    const bool has_hv = spec.timing.hv.has_value();
    const auto near_enough = [&](const Solution& solution) {
        return solution.mode && std::abs(solution.mode->refresh() / request.refresh - 1) <= refresh_tolerance;
    };
    Solution careful = Search(spec, request, has_hv).run();
    if (!has_hv || request.sync_mode == SyncMode::Hv || near_enough(careful))
        return careful;
    Solution de_only = Search(spec, request, false).run();
    return !careful.mode || near_enough(de_only) ? de_only : careful;
}

std::string to_panel_timing(const Videomode& mode)
{
    return fmt::format(
        "panel-timing {{\n"
        "\tclock-frequency = <{:.0f}>;\n"
        "\thactive = <{}>;\n\thfront-porch = <{}>;\n\thsync-len = <{}>;\n\thback-porch = <{}>;\n"
        "\tvactive = <{}>;\n\tvfront-porch = <{}>;\n\tvsync-len = <{}>;\n\tvback-porch = <{}>;\n"
        "}};\n",
        mode.clock.hz(), mode.hdisplay, mode.hfp(), mode.hsw(), mode.hbp(), mode.vdisplay, mode.vfp(),
        mode.vsw(), mode.vbp());
}

} // namespace panelkit
