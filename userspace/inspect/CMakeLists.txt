# SPDX-License-Identifier: MIT
add_library(pk_inspect STATIC
  defect.cpp
  defect_checks.cpp
  dialogue.cpp
  lot.cpp
  optical_checks.cpp
  readings.cpp
  record.cpp
  sheet.cpp
  unit.cpp)
target_link_libraries(pk_inspect PUBLIC pk_pattern pk_spec)
