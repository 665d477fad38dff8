# SPDX-License-Identifier: MIT
if(PANELKIT_FUZZ)
  add_subdirectory(fuzz)
  return()
endif()

find_package(Python3 REQUIRED COMPONENTS Interpreter)

# Tests are compiled for a short build, not for speed.
add_compile_options(-O0)

add_library(pk_test_support STATIC support/checks.cpp support/files.cpp)
target_include_directories(pk_test_support PUBLIC .)
target_link_libraries(pk_test_support PUBLIC pk_devicetree GTest::gtest)

add_executable(library_tests
  unit/backlight_test.cpp
  unit/check_test.cpp
  unit/devicetree_test.cpp
  unit/inspect_limits_test.cpp
  unit/inspect_test.cpp
  unit/kms_test.cpp
  unit/mode_checks_test.cpp
  unit/modeline_test.cpp
  unit/pattern_test.cpp
  unit/refresh_test.cpp
  unit/solver_test.cpp
  unit/spec_test.cpp
  unit/touch_test.cpp
  unit/util_test.cpp)
target_link_libraries(library_tests PRIVATE pk_test_support pk_backlight pk_inspect pk_live pk_touch GTest::gtest_main)
gtest_discover_tests(library_tests DISCOVERY_MODE PRE_TEST PROPERTIES LABELS unit)

function(pk_panelctl_test name label)
  add_test(NAME panelctl.${name} COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/panelctl/${name}_test.py)
  set_tests_properties(panelctl.${name} PROPERTIES
    LABELS ${label} TIMEOUT 1800 ENVIRONMENT PANELKIT_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
endfunction()
pk_panelctl_test(desk cli)
pk_panelctl_test(inspect cli)
pk_panelctl_test(manual cli)
pk_panelctl_test(real_boards cli)
if(PANELKIT_SIMULATOR)
  pk_panelctl_test(guest qemu)
endif()

add_test(NAME fuzz.parsers COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/fuzz/run.sh ${CMAKE_BINARY_DIR}/fuzz)
set_tests_properties(fuzz.parsers PROPERTIES LABELS fuzz TIMEOUT 1800)

include(simulator.cmake OPTIONAL)
