# SPDX-License-Identifier: MIT
add_library(pk_touch STATIC calibration.cpp contacts.cpp coverage.cpp exercise.cpp targets.cpp touchscreen.cpp)
target_link_libraries(pk_touch PUBLIC pk_pattern pk_spec PRIVATE ext::evdev)
