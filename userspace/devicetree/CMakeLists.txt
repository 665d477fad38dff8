# SPDX-License-Identifier: MIT
add_library(pk_devicetree STATIC
  backlight_checks.cpp
  blob.cpp
  display_timing.cpp
  node_checks.cpp
  panel_node.cpp
  tree.cpp)
target_link_libraries(pk_devicetree PUBLIC pk_timing PRIVATE ext::fdt)
