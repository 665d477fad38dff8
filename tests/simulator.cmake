# SPDX-License-Identifier: MIT
if(NOT PANELKIT_SIMULATOR)
  return()
endif()

add_executable(simulator_tests
  sim/controller_test.cpp
  sim/every_rule_test.cpp
  sim/judge_test.cpp
  sim/model_test.cpp
  sim/report_test.cpp
  sim/spec_rules_test.cpp
  sim/trace_test.cpp
  sim/traces.cpp)
target_compile_definitions(simulator_tests PRIVATE PANELKIT_STORED_TRACES="${CMAKE_CURRENT_SOURCE_DIR}/sim/traces")
target_link_libraries(simulator_tests PRIVATE pk_test_support pk_bench pk_report ext::zlib GTest::gtest_main)
gtest_discover_tests(simulator_tests DISCOVERY_MODE PRE_TEST PROPERTIES LABELS unit)

# Each of these files is one test, and boots one guest at a time.
file(GLOB guest_tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
  sim/*_test.py drivers/*_test.py mutants/*_test.py touch/*_test.py packaging/*_test.py)
foreach(file ${guest_tests})
  string(REGEX REPLACE "(.*)/(.*)_test.py" "\\1.\\2" name ${file})
  add_test(NAME ${name} COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/${file} -v)
  set_tests_properties(${name} PROPERTIES LABELS qemu COST 1 TIMEOUT 3000
    ENVIRONMENT "PANELKIT_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY};PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/sim")
endforeach()

foreach(name fragments missing-options debian-headers arm32 built-in out-of-tree)
  add_test(NAME bsp.${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/bsp/${name}.sh)
  set_tests_properties(bsp.${name} PROPERTIES LABELS bsp TIMEOUT 3000)
endforeach()

# The long ones start first, so that no core is idle at the end.
set_tests_properties(sim.kernels mutants.lvds mutants.amoled mutants.ili9488 PROPERTIES COST 3)
set_tests_properties(sim.boards sim.modetest sim.own_driver touch.tma525b drivers.dbi drivers.settings
  packaging.install panelctl.guest fuzz.parsers bsp.arm32 bsp.built-in bsp.debian-headers PROPERTIES COST 2)
# They build in one work folder, so each would undo the others' edits and wait for their builds.
set_tests_properties(mutants.lvds mutants.amoled mutants.ili9488 PROPERTIES RESOURCE_LOCK driver-copy)
