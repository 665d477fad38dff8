# SPDX-License-Identifier: MIT
add_library(pk_kms STATIC
  atomic_modesetter.cpp
  connector.cpp
  device.cpp
  framebuffer.cpp
  legacy_modesetter.cpp
  master.cpp
  output.cpp
  properties.cpp
  resources.cpp
  vblank.cpp)
target_link_libraries(pk_kms PUBLIC pk_pattern pk_timing PRIVATE ext::drm ext::drm_uapi)
