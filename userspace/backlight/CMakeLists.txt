# SPDX-License-Identifier: MIT
add_library(pk_backlight STATIC backlight.cpp)
target_link_libraries(pk_backlight PUBLIC pk_util)
