// SPDX-License-Identifier: MIT
#include "rules/backlight_rules.h"

#include "util/error.h"

namespace panelkit
{

void BacklightRules::pwm_changed(const event::Pwm& pwm)
{
    if (spec_.backlight && pwm.high.count() > 0)
        findings_.note(check_pwm(*spec_.backlight, pwm.period, pwm.high));
}

void BacklightRules::module_changed()
{
    const bool on = module_.signals()["backlight"];
    if (!on && !was_on_)
        return;

    const auto blank = module_.knows_picture() ? module_.why_blank() : std::nullopt;
    const bool exposed = on && blank;
    if (on && !was_on_)
        findings_.note(
            require("backlight.before-video", !exposed, "the backlight came on only over a picture",
                    fmt::format("the backlight comes on before video, while {}: a white flash; give "
                                "the panel a backlight property, and let it switch the backlight",
                                blank.value_or(""))));
    else if (!on || (exposed && !was_exposed_))
        findings_.note(require(
            "backlight.after-video", !exposed, "the backlight went off before the picture",
            fmt::format("the backlight is still on when {}; switch it off first", blank.value_or(""))));
    was_on_ = on;
    was_exposed_ = exposed;
}

void BacklightRules::level_set(const event::Brightness& brightness)
{
    if (!module_.inputs().has_backlight() && !(spec_.controller && spec_.controller->emissive))
        return findings_.note(
            skipped("backlight.levels", "the driver dims by commands that the spec does not explain"));

    const int64_t level = brightness.level;
    const double now = module_.luminance();
    const double before = std::exchange(last_, now);
    const bool top = level == brightness.max;
    // Level 0 is off by other means, so dimming shows only against level 1.
    if (level <= 1 && !top)
        lowest_ = now;
    if (level == 0)
        return;

    const bool holds = now >= before && (!top || now > lowest_);
    if (holds && !top)
        return;
    findings_.note(
        require("backlight.levels", holds,
                fmt::format("brightness rises with the level, from {:.1f} % to {:.1f} % at level {}",
                            lowest_ * 100, now * 100, level),
                fmt::format("level {} gives {:.1f} %, and a lower level gave {:.1f} %; check the PWM's "
                            "polarity and brightness-levels",
                            level, now * 100, std::max(before, lowest_) * 100)));
}

} // namespace panelkit
