// SPDX-License-Identifier: MIT
#pragma once

#include "pattern/image.h"
#include "spec/interface.h"
#include "timing/videomode.h"
#include "trace/record.h"

namespace panelkit
{

/// What a "video on=1" record says is on the wire.
struct VideoLink {
    InterfaceKind kind = InterfaceKind::Lvds;
    bool command_mode = false; ///< DSI frames are writes to frame memory
    std::string format;
    Videomode mode;
    bool de_active_high = true;
};

VideoLink parse_video(const Record& record);
/// The fields clock, h and v.
Videomode parse_mode(const Record& record);
/// The picture in a "frame" record; black if it has no payload.
Image parse_frame(const Record& record);

} // namespace panelkit
