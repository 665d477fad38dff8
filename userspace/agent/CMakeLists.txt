# SPDX-License-Identifier: MIT
add_executable(panelsim-agent command.cpp main.cpp recorder.cpp scenario.cpp screen.cpp system.cpp)
target_link_libraries(panelsim-agent PRIVATE pk_backlight pk_kms pk_scenario)
