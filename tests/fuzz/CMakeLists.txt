# SPDX-License-Identifier: MIT
add_executable(fuzz_parsers parsers.cpp)
target_link_libraries(fuzz_parsers PRIVATE pk_devicetree pk_inspect)
target_link_options(fuzz_parsers PRIVATE -fsanitize=fuzzer)
