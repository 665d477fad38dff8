// SPDX-License-Identifier: MIT
#pragma once

#include "board/links.h"
#include "spec/spec.h"

namespace panelkit
{

enum class Need { Unread, Optional, Required, Refused };

/// What a panel driver reads from its node, and what it insists on.
struct PanelDriver {
    enum class Active { Any, High, Low, Never }; ///< `Never`: the driver asserts the line and leaves it so

    struct Gpio {
        std::string function;
        Need need = Need::Optional;
        Active active = Active::Any;      ///< with no inverter between the line and the pin
        std::vector<size_t> counts = {1}; ///< rising
    };

    std::string compatible; ///< empty if the driver is not known
    Bus bus = Bus::Unknown;
    Need port = Need::Optional;
    Need timing = Need::Unread; ///< panel-timing
    Need size = Need::Optional; ///< width-mm and height-mm
    Need mapping = Need::Unread;
    Strings mappings; ///< none: any
    Strings formats;  ///< none: `format` is not read
    Strings supplies;
    std::vector<Gpio> gpios;
    Strings others; ///< properties that it reads, and that decide nothing here
    bool backlight = true;
    /// One of this project's: it needs all its supplies, and holds the node to the module's limits and
    /// straps.
    bool own = false;
};

/// The drivers that may bind to the node, in the order of its compatibles. If none is known, the one entry
/// reads what panels have in common, and the supplies and pins of the spec.
std::vector<PanelDriver> drivers_for(const Spec& spec, const Node& node);

bool has_compatible_of(const Node& node, const Spec& spec);

/// The compatibles of mainline's generic drivers.
const Strings& generic_panel_compatibles();

} // namespace panelkit
