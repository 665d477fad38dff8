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
    return parse_spec(embedded.text, fmt::format("{}.toml", embedded.name));
}

} // namespace

Strings builtin_spec_names()
{
    Strings names;
    for (const EmbeddedSpec& embedded : embedded_specs())
        names.emplace_back(embedded.name);
    return names;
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

Spec find_spec(const std::string& name_or_path)
{
    const std::string name = to_lower(trim(name_or_path));
    if (name.find('/') != std::string::npos || name.ends_with(".toml"))
        return load_spec_file(name_or_path);

    for (const EmbeddedSpec& embedded : embedded_specs())
        if (embedded.name == name)
            return parse_embedded(embedded);
    for (const Spec& spec : builtin_specs())
        if (to_lower(spec.panel.part) == name || contains(spec.panel.compatible, name))
            return spec;
    if (path_exists(name_or_path))
        return load_spec_file(name_or_path);
    throw Error("no panel or spec file is called '{}'{}", name_or_path,
                did_you_mean(name, builtin_spec_names()));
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
