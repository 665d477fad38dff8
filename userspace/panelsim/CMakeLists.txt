# SPDX-License-Identifier: MIT
find_package(Threads REQUIRED)
add_executable(panelsim boards.cpp exec.cpp init.cpp main.cpp replay.cpp run.cpp setup.cpp shell.cpp)
target_link_libraries(panelsim PRIVATE pk_bench pk_cli pk_report pk_starter pk_view Threads::Threads)
install(TARGETS panelsim)
include(${PROJECT_SOURCE_DIR}/cmake/share.cmake)
