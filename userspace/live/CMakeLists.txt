# SPDX-License-Identifier: MIT
add_library(pk_live STATIC attached_panel.cpp flips.cpp measure.cpp screen.cpp)
target_link_libraries(pk_live PUBLIC pk_devicetree pk_kms)
