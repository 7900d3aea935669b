# Each test_TOPIC.c is a cmocka program, linked with support/ and the static library.
pflow_require(cmocka cmocka.h libcmocka-dev)

add_library(pflow_test_base INTERFACE)
target_include_directories(pflow_test_base INTERFACE .)
target_compile_definitions(pflow_test_base INTERFACE PFLOW_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(pflow_test_base INTERFACE pflow_static pflow::cmocka)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
if(support_sources)
  add_library(pflow_test_support STATIC ${support_sources})
  target_link_libraries(pflow_test_support PUBLIC pflow_test_base)
else()
  add_library(pflow_test_support ALIAS pflow_test_base)
endif()

# Tests run more threads than there are cores, so a waiting thread must sleep.
set(test_environment OMP_WAIT_POLICY=passive)

file(GLOB test_sources CONFIGURE_DEPENDS test_*.c)
foreach(source IN LISTS test_sources)
  get_filename_component(name "${source}" NAME_WE)
  add_executable(${name} "${source}")
  target_link_libraries(${name} PRIVATE pflow_test_support)
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${test_environment}" TIMEOUT 600)
endforeach()
