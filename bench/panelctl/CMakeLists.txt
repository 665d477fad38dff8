# SPDX-License-Identifier: MIT
add_executable(panelctl-meter meter.cpp)
target_link_libraries(panelctl-meter PRIVATE pk_kms)
