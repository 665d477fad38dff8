// SPDX-License-Identifier: MIT
#pragma once

// Private to this folder.

#include "timing/videomode.h"
#include "util/error.h"

#include <xf86drm.h>
#include <xf86drmMode.h>

#include <memory>
#include <span>

namespace panelkit
{

/// Takes ownership of what a drmModeGet...() returned, or throws if that is null.
template <typename T>
std::unique_ptr<T, void (*)(T*)> own(T* object, void (*release)(T*), std::string_view what)
{
    if (!object)
        throw_errno("cannot read", what);
    return {object, release};
}

Videomode from_drm(const drmModeModeInfo& info);
drmModeModeInfo to_drm(const Videomode& mode);

} // namespace panelkit
