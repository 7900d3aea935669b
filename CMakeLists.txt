cmake_minimum_required(VERSION 3.18)
project(pflow VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "Parallel maximum-flow and minimum-cut solver")
include(GNUInstallDirs)

# ---- Options ----

find_library(CMOCKA_LIBRARY cmocka)
if(CMOCKA_LIBRARY AND CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  set(tests_by_default ON)
endif()
option(PFLOW_TESTS "Build the tests (needs cmocka)" ${tests_by_default})
option(PFLOW_BENCH "Build the benchmarks (needs C++ and Google Benchmark)" OFF)
option(PFLOW_FUZZ "Build the libFuzzer targets (needs clang)" OFF)
option(PFLOW_JEMALLOC "Link the program and the benchmarks with jemalloc" ON)
option(PFLOW_WHEEL "Build only the shared library, and install it into the Python package" OFF)
option(PFLOW_WERROR "Treat compiler warnings as errors" OFF)
option(PFLOW_INVARIANTS "Check the engine's invariants, as Debug and sanitizer builds do" OFF)
set(PFLOW_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined or thread")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

# ---- Flags for all code ----

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wformat=2 -Wvla
                    "$<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes;-Wmissing-prototypes>")
if(PFLOW_WERROR)
  add_compile_options(-Werror)
endif()
if(PFLOW_SANITIZE)
  add_compile_options(-fsanitize=${PFLOW_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer -g)
  add_link_options(-fsanitize=${PFLOW_SANITIZE})
endif()
if(PFLOW_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
  add_link_options(-fsanitize=fuzzer-no-link)
endif()
if((PFLOW_SANITIZE OR PFLOW_FUZZ) AND CMAKE_C_COMPILER_ID MATCHES Clang)
  add_compile_options(-Wno-pass-failed) # an instrumented loop cannot obey `omp simd`
endif()

# ---- Dependencies ----

# Defines the target pflow::NAME for a C library, or stops and names the package that has it.
function(pflow_require name header package)
  string(TOUPPER ${name} prefix)
  find_path(${prefix}_INCLUDE_DIR ${header})
  find_library(${prefix}_LIBRARY ${name})
  if(NOT ${prefix}_INCLUDE_DIR OR NOT ${prefix}_LIBRARY)
    message(FATAL_ERROR "${name} was not found. On Debian and Ubuntu, install ${package}.")
  endif()
  add_library(pflow::${name} UNKNOWN IMPORTED)
  set_target_properties(pflow::${name} PROPERTIES
                        IMPORTED_LOCATION "${${prefix}_LIBRARY}"
                        INTERFACE_INCLUDE_DIRECTORIES "${${prefix}_INCLUDE_DIR}")
endfunction()

find_package(OpenMP REQUIRED COMPONENTS C)
find_package(Threads REQUIRED)

# What the project's own code compiles and links with. None of it reaches the library's users.
add_library(pflow_internal INTERFACE)
target_include_directories(pflow_internal INTERFACE include src)
target_compile_definitions(pflow_internal INTERFACE _GNU_SOURCE PFLOW_VERSION="${PROJECT_VERSION}")
if(PFLOW_INVARIANTS OR PFLOW_SANITIZE OR CMAKE_BUILD_TYPE STREQUAL "Debug")
  target_compile_definitions(pflow_internal INTERFACE PFLOW_CHECK_INVARIANTS)
endif()
if(PFLOW_SANITIZE MATCHES "thread")
  target_compile_definitions(pflow_internal INTERFACE PFLOW_CHECK_RACES)
endif()
target_link_libraries(pflow_internal INTERFACE OpenMP::OpenMP_C Threads::Threads m)

# A dependency of the library. The two lists go into the installed package files.
macro(pflow_depend_on name header package)
  pflow_require(${name} ${header} ${package})
  target_link_libraries(pflow_internal INTERFACE pflow::${name})
  list(APPEND library_dependencies ${name})
  list(APPEND library_packages ${package})
endmacro()

pflow_depend_on(z zlib.h zlib1g-dev)
pflow_depend_on(zstd zstd.h libzstd-dev)
pflow_depend_on(snappy snappy-c.h libsnappy-dev)

# The allocator of the program and the benchmarks. Sanitizers bring their own.
add_library(pflow_allocator INTERFACE)
if(PFLOW_JEMALLOC AND NOT PFLOW_SANITIZE AND NOT PFLOW_FUZZ AND NOT PFLOW_WHEEL)
  pflow_require(jemalloc jemalloc/jemalloc.h libjemalloc-dev)
  target_link_libraries(pflow_allocator INTERFACE pflow::jemalloc)
  target_compile_definitions(pflow_allocator INTERFACE PFLOW_WITH_JEMALLOC)
endif()

# ---- The library, compiled once for both its forms ----

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}" src/*.c)
list(FILTER library_sources EXCLUDE REGEX "^src/(cli/|image/|python/|pseudoflow/engine.c)")

# The engine is one text, with an instance for each store, capacity width and concurrency.
function(pflow_engine_instances stencil)
  foreach(bits ${ARGN})
    foreach(concurrent 0 1)
      set(instance "${PROJECT_BINARY_DIR}/instances/engine_${stencil}_${bits}_${concurrent}.c")
      file(CONFIGURE OUTPUT "${instance}" CONTENT [[
#define STENCIL @stencil@
#define CAPACITY_BITS @bits@
#define CONCURRENT @concurrent@
#include "pseudoflow/engine.c"
]] @ONLY)
      list(APPEND library_sources "${instance}")
    endforeach()
  endforeach()
  set(library_sources ${library_sources} PARENT_SCOPE)
endfunction()
pflow_engine_instances(0 32 64 128)
pflow_engine_instances(1 16 32 64 128)

add_library(pflow_objects OBJECT ${library_sources})
target_link_libraries(pflow_objects PRIVATE pflow_internal)

add_library(pflow_static STATIC $<TARGET_OBJECTS:pflow_objects>)
target_link_libraries(pflow_static PUBLIC $<BUILD_INTERFACE:pflow_internal>)

add_library(pflow_shared SHARED $<TARGET_OBJECTS:pflow_objects>)
target_link_libraries(pflow_shared PRIVATE pflow_internal)
target_include_directories(pflow_shared INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_options(pflow_shared PRIVATE
                    "LINKER:--version-script=${PROJECT_SOURCE_DIR}/scripts/packaging/exports.map")

set_target_properties(pflow_static pflow_shared PROPERTIES OUTPUT_NAME pflow)
add_library(pflow::pflow ALIAS pflow_shared)
add_library(pflow::static ALIAS pflow_static)

# A wheel holds no symbolic links, so its library has no version in its name.
if(PFLOW_WHEEL)
  install(TARGETS pflow_shared LIBRARY DESTINATION pflow)
  return()
endif()
set_target_properties(pflow_shared PROPERTIES
                      VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

# ---- The program ----

# The table of commands: the default one first, and the help last.
file(GLOB commands CONFIGURE_DEPENDS src/cli/commands/*.c)
list(TRANSFORM commands REPLACE "^.*/(.*)\\.c$" "\\1")
list(REMOVE_ITEM commands help)
set(commands solve verify convert generate scale ${commands} help)
list(REMOVE_DUPLICATES commands)
list(JOIN commands ")\nCOMMAND(" commands)
file(CONFIGURE OUTPUT cli/commands.inc CONTENT "COMMAND(${commands})\n")

file(GLOB_RECURSE program_sources CONFIGURE_DEPENDS src/cli/*.c)
add_executable(pflow ${program_sources})
target_include_directories(pflow PRIVATE "${PROJECT_BINARY_DIR}/cli")
target_link_libraries(pflow PRIVATE pflow_allocator pflow_static)

include(src/image/image.cmake)

include(scripts/packaging/install.cmake)

# ---- Tests and benchmarks ----

enable_testing()
if(PFLOW_TESTS)
  add_subdirectory(tests)
  add_subdirectory(tests/python)
  include(docs/examples/examples.cmake)
endif()
if(PFLOW_FUZZ)
  add_subdirectory(tests/fuzz)
endif()
if(PFLOW_BENCH)
  enable_language(CXX)
  add_subdirectory(bench)
endif()
