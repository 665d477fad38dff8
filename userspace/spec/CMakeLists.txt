# SPDX-License-Identifier: MIT
# The specs in ../panels become string literals of the library.
file(GLOB spec_files CONFIGURE_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/../panels/*.toml)
set(embedded ${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp)
add_custom_command(
  OUTPUT ${embedded}
  COMMAND ${CMAKE_COMMAND} -DOUTPUT=${embedded} -P ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake
  DEPENDS ${spec_files} template.toml embed.cmake
  COMMENT "Embedding the panel specs")
add_library(pk_embedded_specs STATIC ${embedded})
set_target_properties(pk_embedded_specs PROPERTIES UNITY_BUILD OFF)

add_library(pk_spec STATIC
  backlight.cpp
  catalog.cpp
  condition.cpp
  controller.cpp
  inspection.cpp
  interface.cpp
  optical.cpp
  panel.cpp
  pins.cpp
  sequence.cpp
  spec.cpp
  supply.cpp
  table.cpp
  table_limits.cpp
  timing.cpp
  touch.cpp)
target_link_libraries(pk_spec PUBLIC pk_check PRIVATE ext::toml pk_embedded_specs)
set_source_files_properties(table.cpp PROPERTIES COMPILE_OPTIONS -O1)
