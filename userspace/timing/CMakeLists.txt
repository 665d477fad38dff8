# SPDX-License-Identifier: MIT
add_library(pk_timing STATIC mode_checks.cpp refresh.cpp refresh_checks.cpp videomode.cpp)
target_link_libraries(pk_timing PUBLIC pk_spec)
