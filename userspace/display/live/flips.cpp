// SPDX-License-Identifier: MIT
#include "live/flips.h"

#include "pattern/patterns.h"
#include "util/format.h"

namespace panelkit
{

void FlipCounter::add(const Vblank& completion)
{
    if (first_) {
        intervals_++;
        // The kernel's count has 32 bits.
        missed_ += std::max(static_cast<int32_t>(completion.sequence - last_.sequence), 1) - 1;
    } else {
        first_ = completion;
    }
    last_ = completion;
}

Checks FlipCounter::checks(bool real_vblank) const
{
    if (!first_ || last_.time <= first_->time)
        return {inconclusive("flip.rate", "fewer than two flips completed; give it more --seconds")};

    const double per_second = static_cast<double>(intervals_) / Seconds(last_.time - first_->time).count();
    Check rate =
        passed("flip.rate", fmt::format("{} flips at {:.2f} a second{}", intervals_ + 1, per_second,
                                        real_vblank ? "" : "; this is an update rate, not a refresh"));
    rate.value = per_second;
    rate.unit = "Hz";
    if (!real_vblank)
        return {rate,
                skipped("flip.missed", "the device has no real vblank, so there are no frames to miss")};

    Check missed = (missed_ ? warned : passed)(
        "flip.missed", fmt::format("{} of {} frames missed", missed_, intervals_ + missed_));
    missed.value = missed_;
    missed.max = 0;
    missed.unit = "frames";
    return {rate, missed};
}

FlipCounter run_flip_test(Output& output, const Scene& background, const Framebuffer& front,
                          const Framebuffer& back, const std::function<bool()>& go_on)
{
    const Framebuffer* buffers[] = {&back, &front};
    Rect bars[2]; // where each buffer has its bar
    FlipCounter counter;
    for (uint64_t frame = 0; go_on(); frame++) {
        const size_t next = frame % 2;
        const Surface& surface = buffers[next]->surface();
        const Rect bar = tear_bar(background.width(), background.height(), frame);
        // Half white and half black, so that it shows on any pattern.
        Scene marker(background.width(), background.height());
        marker.fill({bar.x, bar.y, (bar.width + 1) / 2, bar.height}, Rgb::grey(255));
        draw(background, surface, bars[next]);
        draw(marker, surface, bar);
        bars[next] = bar;

        const Rect damage[] = {bar, bars[1 - next]};
        counter.add(output.flip(*buffers[next], std::span(damage, frame ? 2 : 1)));
    }
    return counter;
}

} // namespace panelkit
