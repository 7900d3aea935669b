# Each NAME.c here is a program that sees only the public API, and is a test: run in the root of
# the repository, it must succeed, and print what NAME.out holds if there is such a file.
if(CMAKE_SCRIPT_MODE_FILE)
  execute_process(COMMAND "${PROGRAM}" OUTPUT_VARIABLE printed RESULT_VARIABLE status)
  if(NOT status EQUAL 0)
    message(FATAL_ERROR "${PROGRAM} failed (${status}) after printing:\n${printed}")
  endif()
  if(EXISTS "${EXPECTED}")
    file(READ "${EXPECTED}" expected)
    if(NOT printed STREQUAL expected)
      message(FATAL_ERROR "${PROGRAM} printed:\n${printed}\nbut ${EXPECTED} has:\n${expected}")
    endif()
  endif()
  return()
endif()

add_custom_target(examples)
file(GLOB example_sources CONFIGURE_DEPENDS "${CMAKE_CURRENT_LIST_DIR}/*.c")
foreach(source IN LISTS example_sources)
  get_filename_component(name "${source}" NAME_WE)
  add_executable(example_${name} "${source}")
  target_link_libraries(example_${name} PRIVATE pflow::pflow m)
  add_dependencies(examples example_${name})
  add_test(NAME example_${name} WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
           COMMAND "${CMAKE_COMMAND}" "-DPROGRAM=$<TARGET_FILE:example_${name}>"
                   "-DEXPECTED=${CMAKE_CURRENT_LIST_DIR}/${name}.out"
                   -P "${CMAKE_CURRENT_LIST_FILE}")
  set_tests_properties(example_${name} PROPERTIES ENVIRONMENT OMP_WAIT_POLICY=passive TIMEOUT 600)
endforeach()
