// SPDX-License-Identifier: MIT
#include "live/measure.h"

#include "kms/properties.h"
#include "kms/vblank.h"
#include "util/error.h"
#include "util/file.h"

#include <thread>

namespace panelkit
{
namespace
{

using Clock = std::chrono::steady_clock;
using namespace std::chrono_literals;

constexpr CheckId refresh_id = "timing.measured-refresh";

/// What can be seen from outside of a display that is only written to when the picture changes.
Checks observe_updates(const Display& display, const Crtc& crtc, Seconds patience, std::string_view reason)
{
    const auto bus_bytes = [path = display.device.sysfs_path() + "/statistics/bytes_tx"] {
        return parse_integer(read_attribute(path).value_or(""));
    };
    const auto bytes_before = bus_bytes();
    const auto start = Clock::now();
    int flips = 0;
    for (uint32_t shown = crtc.framebuffer_id; Clock::now() - start < std::min<Seconds>(patience, 1s);) {
        std::this_thread::sleep_for(2ms);
        const uint32_t now_shown = read_crtc(display.device, crtc.id).framebuffer_id;
        flips += now_shown != std::exchange(shown, now_shown);
    }
    const double seconds = Seconds(Clock::now() - start).count();

    std::string message = fmt::format("{} page flips in {:.1f} s", flips, seconds);
    if (const auto bytes_after = bus_bytes(); bytes_before && bytes_after)
        message += fmt::format(" and {:.0f} bytes/s on the SPI bus",
                               static_cast<double>(*bytes_after - *bytes_before) / seconds);
    Check rate =
        skipped("timing.update-rate", message + "; this is how often the picture changed, not a refresh. "
                                                "'panelctl show --flip' finds the highest rate");
    rate.value = flips / seconds;
    rate.unit = "Hz";
    return {skipped(refresh_id,
                    fmt::format("{} {}, so there is no refresh to measure", display.device.driver(), reason)),
            rate};
}

bool is_lit(const Display& display)
{
    const Properties properties(display.device, display.connector.id);
    const Property* dpms = properties.find("DPMS");
    return !dpms || dpms->text() == "On";
}

} // namespace

DisplayReading measure_display(const Display& display, const Spec* spec, const ModeContext& context,
                               Seconds patience)
{
    const auto& [device, connector] = display;
    const Crtc crtc = connector.crtc_id ? read_crtc(device, connector.crtc_id) : Crtc();
    if (!crtc.mode && connector.modes.empty())
        throw Error("{} is off, so there is no mode to check; light it, for example with 'panelctl show &'",
                    connector.name);
    DisplayReading result{crtc.mode ? *crtc.mode : connector.preferred_mode()};
    if (spec)
        result.checks = check_mode(*spec, result.mode, context);
    const auto finish = [&](const Checks& checks) {
        append(result.checks, checks);
        return result;
    };

    if (!crtc.mode || !is_lit(display))
        return finish(
            {inconclusive(refresh_id, fmt::format("{} is {}, so nothing could be measured; light it, for "
                                                  "example with 'panelctl show &'",
                                                  connector.name, crtc.mode ? "blanked" : "off"))});
    if (!has_real_vblank(device, crtc))
        return finish(observe_updates(display, crtc, patience, "has no real vblank"));

    RefreshEstimator estimator;
    Checks checks = check_measured_refresh(spec, result.mode, estimator, context);
    const auto start = Clock::now();
    // Each look at the data is another chance of a fluke, and costs a pass over it, so they grow rarer.
    int next_look = RefreshEstimator::min_frames + 4;
    for (bool patient = true; patient && !is_settled(checks);) {
        const auto vblank = wait_for_vblank(device, crtc);
        if (!vblank && spec && !carries_video(*spec, context))
            return finish(
                observe_updates(display, crtc, patience, "sends no vblank while the picture is still"));
        if (!vblank)
            return finish({inconclusive(
                refresh_id, fmt::format("after {} frames no vblank came: the CRTC was turned off, or "
                                        "its pixel clock or its interrupt is not running",
                                        result.frames))});
        estimator.add(*vblank);
        patient = Clock::now() - start < patience;
        if (++result.frames >= next_look || !patient) {
            checks = check_measured_refresh(spec, result.mode, estimator, context);
            next_look += next_look / 4;
        }
    }
    if (read_crtc(device, crtc.id).mode != crtc.mode)
        return finish({inconclusive(refresh_id, "the mode changed during the measurement; try again")});
    return finish(checks);
}

} // namespace panelkit
