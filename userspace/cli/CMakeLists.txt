# SPDX-License-Identifier: MIT
add_library(pk_cli STATIC command.cpp report.cpp signals.cpp)
target_link_libraries(pk_cli PUBLIC pk_check PRIVATE ext::cli11)
target_compile_definitions(pk_cli PRIVATE PANELKIT_VERSION="${PROJECT_VERSION}")
set_source_files_properties(command.cpp PROPERTIES COMPILE_OPTIONS -O1)
