# SPDX-License-Identifier: MIT
add_library(pk_view STATIC
  window.cpp)
target_link_libraries(pk_view PUBLIC pk_pattern PRIVATE ext::x11)
