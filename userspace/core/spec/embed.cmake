# SPDX-License-Identifier: MIT
# Writes OUTPUT, the definitions behind embedded.h.
file(GLOB files ${CMAKE_CURRENT_LIST_DIR}/../../panels/*.toml)
set(entries "")
foreach(file ${files})
  get_filename_component(name ${file} NAME_WE)
  file(READ ${file} text)
  string(APPEND entries "{\"${name}\", R\"toml(${text})toml\"},\n")
endforeach()
file(READ ${CMAKE_CURRENT_LIST_DIR}/template.toml template)
file(WRITE ${OUTPUT} "#include \"spec/embedded.h\"
namespace panelkit {
static constexpr EmbeddedSpec specs[] = {
${entries}};
std::span<const EmbeddedSpec> embedded_specs() { return specs; }
std::string_view spec_template() { return R\"toml(${template})toml\"; }
}
")
