# SPDX-License-Identifier: MIT
add_library(pk_util STATIC error.cpp file.cpp fmt.cpp json.cpp quantity.cpp text.cpp unicode.cpp)
target_link_libraries(pk_util PUBLIC ext::fmt PRIVATE ext::json)
set_source_files_properties(json.cpp PROPERTIES COMPILE_OPTIONS -O1)
