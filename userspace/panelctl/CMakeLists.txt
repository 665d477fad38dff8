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
  solve.cpp
  touch.cpp)
target_link_libraries(panelctl PRIVATE pk_backlight pk_cli pk_live pk_touch)
install(TARGETS panelctl)
