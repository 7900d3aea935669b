# Each fuzz_TARGET.c is a libFuzzer program. scripts/fuzz runs them.
if(NOT TARGET pflow_test_support)
  message(FATAL_ERROR "PFLOW_FUZZ needs PFLOW_TESTS")
endif()

add_library(pflow_fuzz_support STATIC properties.c)
target_link_libraries(pflow_fuzz_support PUBLIC pflow_test_support)
add_custom_target(fuzzers)

file(GLOB fuzz_sources CONFIGURE_DEPENDS fuzz_*.c)
foreach(source IN LISTS fuzz_sources)
  get_filename_component(name "${source}" NAME_WE)
  add_executable(${name} "${source}")
  target_link_libraries(${name} PRIVATE pflow_fuzz_support)
  target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  add_dependencies(fuzzers ${name})
endforeach()
