// SPDX-License-Identifier: MIT
#include "scenario/screen.h"

#include "pattern/patterns.h"
#include "scenario/recorder.h"
#include "scenario/system.h"
#include "util/error.h"
#include "util/file.h"

namespace panelkit
{
namespace
{

using namespace std::chrono_literals;

constexpr int measured_vblanks = 20;

Display wait_for_display()
{
    for (auto waited = 0ms; Device::enumerate().empty(); waited += 20ms) {
        if (waited > 3s) {
            const Strings complaints = kernel_complaints();
            throw Error("no display appeared: {}",
                        complaints.empty() ? "no driver took the panel" : join(complaints, "; "));
        }
        sleep_for(20ms);
    }
    // The node appears before the probe that makes it has finished.
    sleep_for(20ms);
    return open_display("", "", Device::Access::Control);
}

std::string mode_fields(const Videomode& mode)
{
    return fmt::format("clock={:.0f} h={},{},{},{} v={},{},{},{}", mode.clock.hz(), mode.hdisplay, mode.hfp(),
                       mode.hsw(), mode.hbp(), mode.vdisplay, mode.vfp(), mode.vsw(), mode.vbp());
}

} // namespace

Screen::Screen(bool round)
    : round_(round), display_(wait_for_display()), mode_(display_.connector.preferred_mode()),
      orientation_(panel_orientation(display_.device, display_.connector)),
      output_(display_.device, display_.connector)
{
}

bool Screen::belongs_to(const std::string& sysfs_device) const
{
    return real_path(display_.device.sysfs_path()) == real_path(sysfs_device);
}

void Screen::paint(Page& page, const std::string& pattern)
{
    if (!page.buffer)
        page.buffer.emplace(display_.device, mode_.hdisplay, mode_.vdisplay);
    draw(make_pattern(pattern, mode_.hdisplay, mode_.vdisplay, round_), page.buffer->surface());
    page.content = "pattern=" + pattern;
    page.patches = 0;
}

Rect Screen::paint_patch(Page& page, Rect rect, uint32_t colour)
{
    rect.x += mode_.hdisplay / 8 * 2;
    rect.y += mode_.vdisplay / 8 * 2;
    Scene scene(mode_.hdisplay, mode_.vdisplay);
    rect = rect.intersection(scene.bounds());
    scene.fill(rect, Rgb::from_hex(colour));
    draw(scene, page.buffer->surface(), rect);
    page.content += fmt::format(" patch{}={},{},{},{},{}", ++page.patches, rect.x, rect.y, rect.width,
                                rect.height, colour);
    return rect;
}

void Screen::show()
{
    // The border shows faults of geometry. Its full and empty channels survive any data mapping, and the
    // patch's do not.
    paint(pages_[front_], "border");
    paint_patch(pages_[front_], {0, 0, 32, 32}, 0xd2871e);
    output_.show(mode_, *pages_[front_].buffer);
    record(fmt::format("mode {} vblank={:d}", mode_fields(mode_), has_vblank()));
}

void Screen::flip_to(const std::string& pattern)
{
    paint(pages_[1 - front_], pattern);
    flip_back();
}

void Screen::flip_back()
{
    front_ = 1 - front_;
    record("update-start");
    output_.flip(*pages_[front_].buffer);
    record(fmt::format("update width={} height={}", mode_.hdisplay, mode_.vdisplay));
}

void Screen::patch(const Rect& place, uint32_t colour)
{
    Page& page = pages_[front_];
    const Rect rect = paint_patch(page, place, colour);

    record("update-start");
    output_.update(*page.buffer, {&rect, 1});
    record(fmt::format("update width={} height={}", rect.width, rect.height));
}

void Screen::measure_refresh()
{
    for (int i = 0; i < measured_vblanks; i++) {
        const auto vblank = wait_for_vblank(display_.device, output_.crtc());
        if (!vblank)
            throw Error("no vblank came within three seconds");
        record(fmt::format("vblank sequence={} time={}", vblank->sequence, vblank->time.count()));
    }
}

void Screen::look(std::string_view name, std::string_view more)
{
    record(fmt::format("look name={} {} width={} height={} orientation={} {}", name, pages_[front_].content,
                       mode_.hdisplay, mode_.vdisplay, orientation_, more));
}

void look_dark(std::string_view name)
{
    record(fmt::format("look name={} pattern=dark", name));
}

} // namespace panelkit
