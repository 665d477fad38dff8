// SPDX-License-Identifier: MIT
#include "scenario/scenario.h"

#include "backlight/backlight.h"
#include "scenario/recorder.h"
#include "util/error.h"
#include "util/file.h"

#include <map>

namespace panelkit
{
namespace
{

using namespace std::chrono_literals;

/// Longer than the autosuspend delay of any mainline panel driver.
constexpr auto settling_time = 3s;
constexpr int max_levels = 32;

void set_parameter(std::string_view name, int value)
{
    write_attribute(fmt::format("/sys/module/panelkit_sim/parameters/{}", name), std::to_string(value));
}

} // namespace

void Scenario::run()
{
    const std::map<std::string, void (Scenario::*)()> steps = {
        {"first-light", &Scenario::first_light},
        {"patterns", &Scenario::patterns},
        {"flips", &Scenario::flips},
        {"backlight", &Scenario::backlight},
        {"idle", &Scenario::idle},
        {"blank", &Scenario::blank},
        {"standby", &Scenario::standby},
        {"suspend", &Scenario::suspend},
        {"rebind", &Scenario::rebind},
        {"fault-operations", &Scenario::fault_operations},
        {"fault-te", &Scenario::fault_te},
        {"fault-late", &Scenario::fault_late},
        {"unbind", &Scenario::unbind},
    };

    try {
        probe();
        for (const std::string& step : plan_.steps)
            (this->*steps.at(step))();
        report_leaks();
    } catch (const std::exception& error) {
        record("error step=" + step_, error.what());
    }
    begin("power-off");
}

void Scenario::begin(const std::string& step)
{
    step_ = step;
    record("step name=" + step);
}

void Scenario::light(std::string_view look)
{
    if (!screen_)
        screen_.emplace(plan_.round);
    screen_->show();
    screen_->look(look);
}

void Scenario::rest_blanked()
{
    screen_->blank();
    look_dark("blank");
    sleep_for(settling_time);
    record("rest state=blanked");
}

void Scenario::probe()
{
    begin("probe");
    for (const std::string& module : plan_.modules)
        load_module(module);
    screen_.emplace(plan_.round);
    record_driver(plan_.panel_node);
}

void Scenario::first_light()
{
    begin("first-light");
    light("first-light");
}

void Scenario::patterns()
{
    begin("patterns");
    screen_->flip_to("bitwalk");
    screen_->look("bitwalk");
    screen_->flip_to("smpte");
    screen_->look("smpte");
}

void Scenario::flips()
{
    begin("flips");
    screen_->flip_to("gradient");
    if (screen_->has_vblank()) {
        screen_->flip_to("border");
        for (int i = 0; i < 7; i++)
            screen_->flip_back();
        screen_->measure_refresh();
    }

    // The second lies on odd coordinates, which some controllers need widened.
    screen_->patch({0, 0, 32, 32}, 0xc08040);
    screen_->patch({45, 7, 7, 9}, 0x40c080);
    screen_->look("damage");
}

void Scenario::backlight()
{
    for (const std::string& name : Backlight::enumerate()) {
        begin("backlight");
        const Backlight device(name);
        const int before = device.level();
        const int max = device.max_level();

        // The limits bite at the lowest levels, so of many levels those are all tried.
        for (int level = 0;;
             level = std::min(max, level < max_levels / 2 ? level + 1 : level + 1 + max / max_levels)) {
            device.set_level(level);
            record(fmt::format("brightness level={} max={}", level, max));
            if (level == max)
                break;
        }
        device.set_level(before);
    }
}

void Scenario::idle()
{
    const std::string control = panel().attribute("idle_mode");
    if (!path_exists(control))
        return;

    begin("idle");
    write_attribute(control, "1");
    screen_->look("idle", "state=idle");
    write_attribute(control, "0");
}

void Scenario::blank()
{
    begin("blank");
    for (int i = 0; i < plan_.blanks; i++) {
        screen_->blank();
        look_dark("blank");
        screen_->unblank();
        screen_->look("unblank");
    }
    rest_blanked();
    screen_->unblank();
}

/// Runtime PM is told to keep the panel. Only a panel that can stand by may then keep its rails.
void Scenario::standby()
{
    const std::string control = panel().attribute("power/control");
    if (!plan_.has_standby)
        return;

    begin("standby");
    write_attribute(control, "on");
    screen_->blank();
    sleep_for(settling_time);
    look_dark("standby");
    record("rest state=blanked");
    screen_->unblank();
    screen_->look("after-standby");
    write_attribute(control, "auto");
}

void Scenario::suspend()
{
    begin("suspend");
    for (int i = 0; i < plan_.suspends; i++) {
        suspend_and_wake();
        screen_->look("resume");
    }
}

void Scenario::unbind()
{
    if (step_ != "rebind" && step_ != "fault-late")
        begin("unbind");

    // A DRM device must survive losing its driver while it is open. The panel bridge, whose connector
    // lives in the panel's memory, does not, so there the device is closed first.
    const SysfsDevice device = panel();
    if (!screen_->belongs_to(device.attribute("")))
        screen_.reset();
    device.unbind();
    screen_.reset();

    look_dark("unbound");
    record("rest state=unbound");
}

void Scenario::rebind()
{
    begin("rebind");
    for (int i = 0; i < plan_.rebinds; i++) {
        unbind();
        panel().probe();
        light("rebind");
    }
}

/// Fails the first operation of a power-down and power-up, then the second, until one cycle has no more.
void Scenario::fault_operations()
{
    begin("fault-operations");
    rest_blanked();
    screen_->unblank();

    for (int nth = 1;; nth++) {
        set_parameter("fail_in", nth);
        rest_blanked();
        screen_->unblank();
        const bool fired = read_attribute("/sys/module/panelkit_sim/parameters/fail_in") == "0";
        set_parameter("fail_in", 0);
        if (!fired)
            return;

        rest_blanked();
        screen_->unblank();
        screen_->look("after-fault");
    }
}

void Scenario::fault_te()
{
    if (panel().bus() != "mipi-dsi")
        return;

    begin("fault-te");
    set_parameter("no_te", 1);
    record("fault operation=withhold target=te");
    screen_->flip_to("smpte");
    rest_blanked();
    record("fault operation=withhold target=te");
    screen_->unblank();
    set_parameter("no_te", 0);

    rest_blanked();
    screen_->unblank();
    screen_->look("after-no-te");
}

/// Each supplier in turn is away when the panel probes.
void Scenario::fault_late()
{
    begin("fault-late");
    for (const char* kind : {"gpio", "regulator", "pwm"}) {
        for (const SysfsDevice& supplier : SysfsDevice::of_driver(fmt::format("panelkit-sim-{}", kind))) {
            unbind();
            std::vector<SysfsDevice> consumers = SysfsDevice::of_driver("pwm-backlight");
            for (const SysfsDevice& touch : SysfsDevice::bound_on("i2c"))
                consumers.push_back(touch);
            for (const SysfsDevice& consumer : consumers)
                consumer.unbind();
            supplier.unbind();
            record("fault operation=late target=" + supplier.name());

            consumers.push_back(panel());
            for (const SysfsDevice& consumer : consumers)
                consumer.probe();
            sleep_for(100ms);
            supplier.probe();
            light("after-late-supplier");
        }
    }
}

} // namespace panelkit
