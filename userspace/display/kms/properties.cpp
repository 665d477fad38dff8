// SPDX-License-Identifier: MIT
#include "kms/properties.h"

#include "kms/libdrm.h"

namespace panelkit
{
namespace
{

std::string value_text(drmModePropertyRes& property, uint64_t value)
{
    const uint32_t type = drmModeGetPropertyType(&property);
    Strings names;
    for (const drm_mode_property_enum& entry : std::span(property.enums, property.count_enums))
        if (type == DRM_MODE_PROP_BITMASK ? entry.value < 64 && value >> entry.value & 1
                                          : entry.value == value)
            names.emplace_back(entry.name);
    if (!names.empty())
        return join(names, "|");
    if (type == DRM_MODE_PROP_BLOB)
        return value ? "blob " + std::to_string(value) : "none";
    return type == DRM_MODE_PROP_SIGNED_RANGE ? std::to_string(static_cast<int64_t>(value))
                                              : std::to_string(value);
}

} // namespace

Properties::Properties(const Device& device, uint32_t object_id) : object_id_(object_id)
{
    const auto list = own(drmModeObjectGetProperties(device.fd(), object_id, DRM_MODE_OBJECT_ANY),
                          drmModeFreeObjectProperties, "an object's properties");
    for (uint32_t i = 0; i < list->count_props; i++) {
        const auto property =
            own(drmModeGetProperty(device.fd(), list->props[i]), drmModeFreeProperty, "a property");
        all_.push_back({property->prop_id, property->name, list->prop_values[i],
                        value_text(*property, list->prop_values[i]),
                        (property->flags & DRM_MODE_PROP_IMMUTABLE) != 0});
    }
}

const Property* Properties::find(std::string_view name) const
{
    for (const Property& property : all_)
        if (property.name == name)
            return &property;
    return nullptr;
}

const Property& Properties::get(std::string_view name) const
{
    const Property* property = find(name);
    if (!property)
        throw Error("DRM object {} has no property {}", object_id_, name);
    return *property;
}

} // namespace panelkit
