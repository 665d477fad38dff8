# SPDX-License-Identifier: MIT
add_library(pk_model STATIC
  controller.cpp
  dsi_port.cpp
  findings.cpp
  frame_memory.cpp
  inputs.cpp
  lvds.cpp
  module.cpp
  optics.cpp
  parallel_port.cpp
  spi_port.cpp
  video.cpp)
target_link_libraries(pk_model PUBLIC pk_pattern pk_timing pk_trace)
