# SPDX-License-Identifier: MIT
add_library(pk_trace STATIC
  parser.cpp
  payload.cpp
  record.cpp
  writer.cpp)
target_link_libraries(pk_trace PUBLIC pk_util PRIVATE ext::zlib)
