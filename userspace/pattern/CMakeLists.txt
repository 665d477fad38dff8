# SPDX-License-Identifier: MIT
add_library(pk_pattern STATIC font.cpp image.cpp patterns.cpp png.cpp render.cpp scene.cpp)
target_link_libraries(pk_pattern PUBLIC pk_util PRIVATE ext::png)
