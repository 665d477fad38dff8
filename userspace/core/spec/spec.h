// SPDX-License-Identifier: MIT
#pragma once

#include "spec/backlight.h"
#include "spec/controller.h"
#include "spec/inspection.h"
#include "spec/interface.h"
#include "spec/link.h"
#include "spec/optical.h"
#include "spec/panel.h"
#include "spec/sequence.h"
#include "spec/supply.h"
#include "spec/timing.h"
#include "spec/touch.h"
#include "util/file.h"

namespace panelkit
{

inline constexpr size_t max_spec_size = 256 * KiB;

/// How much a spec says, and so what a pass by it covers.
enum class SpecKind { Module, Controller, None };
/// What follows "judged": "against the module's spec (atm1010l1)".
std::string describe_spec(SpecKind kind, std::string_view name);

/// A module's datasheet as data. docs/spec-format.md describes the file.
struct Spec {
    PanelInfo panel;
    std::vector<Interface> interfaces; ///< at least one
    TimingSpec timing;
    std::vector<Supply> supplies;
    std::optional<BacklightSpec> backlight; ///< none if the module has no PWM input
    std::vector<Pin> pins;
    std::vector<Strap> straps;
    std::vector<SequenceRule> sequence;
    std::vector<UnseenLimit> unseen;
    std::optional<ControllerSpec> controller; ///< none if the module takes no commands
    LinkSpec link;
    TouchSpec touch;
    OpticalSpec optical;
    std::optional<InspectionSpec> inspection;

    std::vector<NamedLimit> limits; ///< every limit of the file, for listing

    /// False for an empty spec and for a controller's, which know nothing of the glass.
    bool is_module() const { return panel.width > 0; }
    SpecKind kind() const;
    /// Whether a source says which rail powers the inputs, so that what happens without it is a fault.
    bool knows_power() const;

    // Each is null if the panel has none.
    const Interface* find_interface(InterfaceKind kind) const;
    const Interface* video_interface() const;
    const Supply* find_supply(std::string_view rail) const;
    const Pin* find_pin(std::string_view name) const;

    bool has_pin(Pin::Role role) const;
};

/// `bytes` in any encoding that decode_text() reads; `file_name` is for messages and locations.
/// The error that it throws has a line for each mistake in the file.
Spec parse_spec(std::string_view bytes, const std::string& file_name);
Spec load_spec_file(const std::string& path);

} // namespace panelkit
