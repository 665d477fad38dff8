# SPDX-License-Identifier: MIT
add_executable(panelctl
  backlight.cpp
  check.cpp
  common.cpp
  inspect.cpp
  list.cpp
  main.cpp
  panels.cpp
  pattern.cpp
  show.cpp
  solve.cpp
  terminal_station.cpp
  touch.cpp)
target_link_libraries(panelctl PRIVATE pk_backlight pk_cli pk_inspect pk_live pk_touch)
install(TARGETS panelctl)
