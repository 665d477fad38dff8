# SPDX-License-Identifier: MIT
add_library(pk_starter STATIC driver_needs.cpp starter.cpp)
target_link_libraries(pk_starter PUBLIC pk_model)
