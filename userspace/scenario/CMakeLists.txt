# SPDX-License-Identifier: MIT
add_library(pk_scenario STATIC
  plan.cpp)
target_link_libraries(pk_scenario PUBLIC pk_util)
