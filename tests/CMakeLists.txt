# Each test_TOPIC.c is a cmocka program, linked with support/ and the static library.
pflow_require(cmocka cmocka.h libcmocka-dev)

add_library(pflow_test_base INTERFACE)
target_include_directories(pflow_test_base INTERFACE .)
target_compile_definitions(pflow_test_base INTERFACE PFLOW_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                           PFLOW_PROGRAM_DIR="$<TARGET_FILE_DIR:pflow>")
target_link_libraries(pflow_test_base INTERFACE pflow_static pflow::cmocka)

file(GLOB_RECURSE support_sources CONFIGURE_DEPENDS support/*.c)
add_library(pflow_test_support STATIC ${support_sources})
target_link_libraries(pflow_test_support PUBLIC pflow_test_base)

# Tests run more threads than there are cores, so a waiting thread must sleep.
set(test_environment OMP_WAIT_POLICY=passive)

file(GLOB test_sources CONFIGURE_DEPENDS test_*.c)
foreach(source IN LISTS test_sources)
  get_filename_component(name "${source}" NAME_WE)
  add_executable(${name} "${source}")
  target_link_libraries(${name} PRIVATE pflow_test_support)
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${test_environment}" TIMEOUT 600)
  if(name MATCHES "^test_cli")
    add_dependencies(${name} pflow)
  endif()
endforeach()

if(NOT PFLOW_SANITIZE AND NOT PFLOW_FUZZ)
  add_test(NAME installed_copy
           COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/install/check" --from "${PROJECT_BINARY_DIR}")
  set_tests_properties(installed_copy PROPERTIES ENVIRONMENT
                       "CC=${CMAKE_C_COMPILER};CMAKE_GENERATOR=${CMAKE_GENERATOR}")
endif()

# The long run of scripts/soak. It is built with the tests, so that it stays whole.
add_executable(soak soak.c)
target_link_libraries(soak PRIVATE pflow_test_support)

target_sources(test_sweep PRIVATE ../src/cli/sweep.c ../src/cli/plot.c)
