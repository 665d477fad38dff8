# SPDX-License-Identifier: MIT
# Cross build for arm64:
#   cmake -B build-arm64 --toolchain cmake/aarch64.cmake -DPANELKIT_STATIC=ON \
#         -DPANELKIT_SYSROOT="$(scripts/sysroot.sh)"
set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR aarch64)
set(CMAKE_CXX_COMPILER aarch64-linux-gnu-g++)
set(CMAKE_LIBRARY_ARCHITECTURE aarch64-linux-gnu)

# The C library is the compiler's own, so this is a place to search and not a --sysroot.
list(APPEND CMAKE_TRY_COMPILE_PLATFORM_VARIABLES PANELKIT_SYSROOT)
if(NOT IS_DIRECTORY "${PANELKIT_SYSROOT}")
  message(FATAL_ERROR "Set PANELKIT_SYSROOT to the folder that scripts/sysroot.sh prints")
endif()
set(CMAKE_FIND_ROOT_PATH "${PANELKIT_SYSROOT}")
set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_INCLUDE BOTH)
