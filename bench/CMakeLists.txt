# The harness, and a program for each peer whose package is installed. `bench` builds them all.
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)

find_package(benchmark QUIET)
if(NOT benchmark_FOUND)
  message(FATAL_ERROR
          "Google Benchmark was not found. On Debian and Ubuntu, install libbenchmark-dev.")
endif()

add_library(pflow_bench_arrays STATIC arrays.cpp)
target_include_directories(pflow_bench_arrays PUBLIC .)

add_executable(pflow-bench harness.cpp workload.cpp)
target_link_libraries(pflow-bench PRIVATE
                      pflow_allocator pflow_static pflow_bench_arrays benchmark::benchmark)

add_custom_target(bench)
add_dependencies(bench pflow pflow-bench)

find_package(Python3 3.10 QUIET)
if(Python3_FOUND)
  add_test(NAME test_compare COMMAND Python3::Interpreter
           "${CMAKE_CURRENT_SOURCE_DIR}/test_compare.py" "${PROJECT_BINARY_DIR}")
  set_tests_properties(test_compare PROPERTIES ENVIRONMENT OMP_WAIT_POLICY=passive)
endif()

# Some peers are under the GPL, so each is a program of its own, without pflow's library. They
# are tuned for this CPU, which pflow is not.
include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-march=native HAVE_MARCH_NATIVE)

function(pflow_peer name header package)
  cmake_parse_arguments(peer "" "LIBRARY;DIRECTORY" "" ${ARGN})
  find_path(peer_${name}_include ${header} PATH_SUFFIXES ${peer_DIRECTORY})
  if(peer_LIBRARY)
    find_library(peer_${name}_library ${peer_LIBRARY})
  endif()
  if(NOT peer_${name}_include OR (peer_LIBRARY AND NOT peer_${name}_library))
    message(STATUS "The peer ${name} is left out: ${package} is not installed")
    return()
  endif()
  add_executable(peer-${name} peers/${name}.cpp)
  target_include_directories(peer-${name} SYSTEM PRIVATE "${peer_${name}_include}")
  target_compile_options(peer-${name} PRIVATE $<$<BOOL:${HAVE_MARCH_NATIVE}>:-march=native>)
  target_link_libraries(peer-${name} PRIVATE pflow_bench_arrays ${peer_${name}_library})
  add_dependencies(bench peer-${name})
endfunction()

pflow_peer(libmaxflow maxflow.h libmaxflow-dev DIRECTORY maxflow-3.0)
pflow_peer(lemon lemon/preflow.h liblemon-dev LIBRARY lemon)
pflow_peer(boost boost/graph/boykov_kolmogorov_max_flow.hpp libboost-graph-dev)
pflow_peer(igraph igraph.h libigraph-dev LIBRARY igraph DIRECTORY igraph)

# Each further topic has a directory of its own.
file(GLOB topics CONFIGURE_DEPENDS */CMakeLists.txt)
list(TRANSFORM topics REPLACE "/CMakeLists.txt$" "")
foreach(topic IN LISTS topics)
  add_subdirectory("${topic}")
endforeach()
