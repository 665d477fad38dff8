// SPDX-License-Identifier: MIT
#pragma once

#include "kms/device.h"

namespace panelkit
{

struct Property {
    uint32_t id = 0;
    std::string name;
    uint64_t value = 0;
    std::string text; ///< the value for people: an enum's name, a signed number, a blob's id
    bool immutable = false;
};

/// The properties of a connector, CRTC or plane, as they were when this was made.
class Properties
{
public:
    Properties() = default;
    Properties(const Device& device, uint32_t object_id);

    uint32_t object_id() const { return object_id_; }
    const std::vector<Property>& all() const { return all_; }
    /// Null if the object has none of that name.
    const Property* find(std::string_view name) const;
    /// Throws if it has none.
    const Property& get(std::string_view name) const;

private:
    uint32_t object_id_ = 0;
    std::vector<Property> all_;
};

} // namespace panelkit
