# Minimum-cost flow against LEMON, which is under the Boost licence and so may share the program.
if(NOT TARGET peer-lemon)
  return()
endif()
add_library(bench-mincost-lemon OBJECT lemon.cpp)
target_include_directories(bench-mincost-lemon SYSTEM PRIVATE "${peer_lemon_include}")
target_compile_options(bench-mincost-lemon PRIVATE $<$<BOOL:${HAVE_MARCH_NATIVE}>:-march=native>)

add_executable(bench-mincost mincost.cpp netgen.cpp)
target_include_directories(bench-mincost PRIVATE ..)
target_link_libraries(bench-mincost PRIVATE pflow_allocator pflow_static bench-mincost-lemon
                                            ${peer_lemon_library})
add_dependencies(bench bench-mincost)
