# SPDX-License-Identifier: MIT
add_library(pk_cli STATIC command.cpp report.cpp signals.cpp)
target_link_libraries(pk_cli PUBLIC pk_check)
target_compile_definitions(pk_cli PRIVATE PANELKIT_VERSION="${PROJECT_VERSION}")
