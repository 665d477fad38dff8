// SPDX-License-Identifier: MIT
#include "spec/catalog.h"

#include "spec/embedded.h"
#include "util/error.h"

namespace panelkit
{
namespace
{

Spec parse_embedded(const EmbeddedSpec& embedded)
{
    return parse_spec(embedded.text, embedded.file_name());
}

Strings names_of(std::span<const EmbeddedSpec> specs)
{
    Strings names;
    for (const EmbeddedSpec& embedded : specs)
        names.emplace_back(embedded.name);
    return names;
}

} // namespace

Strings builtin_spec_names()
{
    return names_of(embedded_specs());
}

const std::vector<Spec>& builtin_specs()
{
    static const std::vector<Spec> specs = [] {
        std::vector<Spec> all;
        for (const EmbeddedSpec& embedded : embedded_specs())
            all.push_back(parse_embedded(embedded));
        return all;
    }();
    return specs;
}

Strings controller_names()
{
    return names_of(embedded_controllers());
}

std::optional<Spec> find_controller_by_compatible(const Strings& compatible)
{
    for (const std::string& entry : compatible)
        for (const EmbeddedSpec& embedded : embedded_controllers())
            if (embedded.text.find('"' + entry + '"') != std::string_view::npos)
                if (Spec spec = parse_embedded(embedded); contains(spec.panel.compatible, entry))
                    return spec;
    return std::nullopt;
}

Spec default_spec(const Strings& compatible)
{
    const Spec* module = find_spec_by_compatible(compatible);
    return module ? *module : find_controller_by_compatible(compatible).value_or(Spec{});
}

Spec find_spec(const std::string& name_or_path)
{
    Spec spec = find_spec_or_controller(name_or_path);
    if (!spec.is_module())
        throw Error("{} describes a controller and no glass; write a spec with extends = \"{}\", a width and "
                    "a height",
                    name_or_path, spec.panel.name);
    return spec;
}

Spec find_spec_or_controller(const std::string& name_or_path)
{
    const std::string name = to_lower(trim(name_or_path));
    if (name.find('/') != std::string::npos || name.ends_with(".toml"))
        return load_spec_file(name_or_path);

    for (const auto& specs : {embedded_specs(), embedded_controllers()})
        for (const EmbeddedSpec& embedded : specs)
            if (embedded.name == name)
                return parse_embedded(embedded);
    for (const Spec& spec : builtin_specs())
        if (to_lower(spec.panel.part) == name || contains(spec.panel.compatible, name))
            return spec;
    if (path_exists(name_or_path))
        return load_spec_file(name_or_path);
    Strings names = builtin_spec_names();
    for (const std::string& controller : controller_names())
        names.push_back(controller);
    throw Error("no panel or spec file is called '{}'{}", name_or_path, did_you_mean(name, names));
}

const Spec* find_spec_by_compatible(const Strings& compatible)
{
    for (const std::string& entry : compatible)
        for (const Spec& spec : builtin_specs())
            if (contains(spec.panel.compatible, entry))
                return &spec;
    return nullptr;
}

} // namespace panelkit
