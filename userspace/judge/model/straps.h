// SPDX-License-Identifier: MIT
#pragma once

#include "model/inputs.h"

namespace panelkit
{

/// What the module's strap pins select.
class Straps
{
public:
    /// `inferred` says whether the board was worked out from a real one.
    Straps(const Spec& spec, const Inputs& inputs, const bool& inferred)
        : spec_(spec), inputs_(inputs), inferred_(inferred)
    {
    }

    /// A real board's tree need not say how its straps are soldered.
    bool is_unknown(const Strap& strap) const;
    /// Of each pin: 0, 1 or z.
    std::string levels(const Strap& strap) const;
    /// Null if the spec has none of this name, or it is unknown.
    const Strap* find(std::string_view name) const;
    /// Null too if its pins select nothing defined.
    const Strap::Setting* setting(std::string_view name) const;
    /// What the interface straps select, if the module has any.
    std::optional<std::string> interface() const;

private:
    const Spec& spec_;
    const Inputs& inputs_;
    const bool& inferred_;
};

} // namespace panelkit
