# SPDX-License-Identifier: MIT
add_executable(fuzz_parsers parsers.cpp)
target_link_libraries(fuzz_parsers PRIVATE
  pk_embedded_specs ext::drm_uapi ext::fdt ext::fmt ext::json ext::png ext::toml ${fmt_LIBRARY})
target_link_options(fuzz_parsers PRIVATE -fsanitize=fuzzer)

# The libraries as one file, so that the templates that they share are instrumented once.
foreach(library pk_util pk_check pk_spec pk_timing pk_pattern pk_devicetree pk_inspect)
  get_target_property(folder ${library} SOURCE_DIR)
  get_target_property(sources ${library} SOURCES)
  list(TRANSFORM sources PREPEND ${folder}/)
  target_sources(fuzz_parsers PRIVATE ${sources})
endforeach()
set_source_files_properties(${PROJECT_SOURCE_DIR}/userspace/util/json.cpp ${PROJECT_SOURCE_DIR}/userspace/spec/table.cpp
  PROPERTIES COMPILE_OPTIONS -O1)
# One library's names shadow nothing in another.
target_compile_options(fuzz_parsers PRIVATE -Wno-shadow)
