# SPDX-License-Identifier: MIT
add_executable(panelctl
  backlight.cpp
  check.cpp
  common.cpp
  list.cpp
  main.cpp
  panels.cpp
  pattern.cpp
  show.cpp
  solve.cpp)
target_link_libraries(panelctl PRIVATE pk_backlight pk_cli pk_live)
install(TARGETS panelctl)
