# SPDX-License-Identifier: MIT
add_library(pk_bench STATIC
  board.cpp
  guest.cpp
  initramfs.cpp
  kernel.cpp
  kernel_module.cpp
  process.cpp
  share.cpp)
target_link_libraries(pk_bench PUBLIC pk_devicetree pk_scenario pk_trace)
