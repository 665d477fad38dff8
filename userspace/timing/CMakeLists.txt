# SPDX-License-Identifier: MIT
add_library(pk_timing STATIC
  axis_space.cpp
  mode_checks.cpp
  modeline.cpp
  refresh.cpp
  refresh_checks.cpp
  solver.cpp
  videomode.cpp)
target_link_libraries(pk_timing PUBLIC pk_spec)
