// SPDX-License-Identifier: MIT
#pragma once

#include "kms/connector.h"
#include "timing/refresh_checks.h"

namespace panelkit
{

struct DisplayReading {
    Videomode mode; ///< the running one or, if the connector is off, the preferred one
    Checks checks;
    int frames = 0; ///< vblanks waited for
};

/// The connector's mode against the spec (which may be null), and its vblanks against both. It only watches.
/// It stops once the verdict is certain, or after `patience`. A device without vblanks gets a skip that gives
/// the rate of the updates seen instead.
DisplayReading measure_display(const Display& display, const Spec* spec, const ModeContext& context,
                               Seconds patience);

} // namespace panelkit
