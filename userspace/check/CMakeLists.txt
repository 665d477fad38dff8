# SPDX-License-Identifier: MIT
add_library(pk_check STATIC check.cpp limit.cpp write_json.cpp write_junit.cpp write_text.cpp)
target_link_libraries(pk_check PUBLIC pk_util)
