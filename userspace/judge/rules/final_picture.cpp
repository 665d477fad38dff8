// SPDX-License-Identifier: MIT
#include "rules/final_picture.h"

namespace panelkit
{

void FinalPicture::frame(const event::Frame& frame)
{
    without_framebuffer_ = !frame.from_framebuffer;
    if (frame.from_framebuffer && module_.signals()["light"])
        last_shown_ = view_glass(module_, 0);
}

void FinalPicture::light_changed()
{
    // Video is known only where the trace has a frame. Frame memory is known all the time.
    if (module_.controller() && (!module_.link() || module_.link()->command_mode) && !without_framebuffer_)
        last_shown_ = view_picture(module_, 0);
}

void FinalPicture::look(const event::Look& look)
{
    if (look.expect != event::Look::Expect::Nothing || (look.name == "end" && result_))
        return;
    result_ = view_glass(module_, look.orientation);
    if (look.name == "end" && last_shown_ && (!result_->picture || without_framebuffer_))
        result_ = last_shown_;
    else if (look.name == "end" && !result_->picture)
        result_->darkness.text = "the command never showed a picture with the light on";
}

} // namespace panelkit
