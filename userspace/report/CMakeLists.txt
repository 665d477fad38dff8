# SPDX-License-Identifier: MIT
add_library(pk_report STATIC
  board_result.cpp
  html.cpp
  run_report.cpp
  vcd.cpp
  waveform.cpp)
target_link_libraries(pk_report PUBLIC pk_rules)
