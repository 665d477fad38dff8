# SPDX-License-Identifier: MIT
pk_room(panelctl FOLDERS inspect touch USES core display)
target_link_libraries(pk_panelctl PRIVATE ext::evdev)

pk_program(panelctl commands)
target_link_libraries(panelctl PRIVATE pk_panelctl)
install(TARGETS panelctl)
