# SPDX-License-Identifier: MIT
add_library(pk_rules STATIC
  backlight_rules.cpp
  judge.cpp
  picture_rules.cpp
  power_rules.cpp
  sequence_rules.cpp
  timing_rules.cpp)
target_link_libraries(pk_rules PUBLIC pk_model)
