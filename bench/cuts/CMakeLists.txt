# The two sides of bench/cuts/compare.
add_executable(cuts-pflow own.c)
target_link_libraries(cuts-pflow PRIVATE pflow_allocator pflow_static)
add_dependencies(bench cuts-pflow)

if(TARGET peer-lemon)
  add_executable(cuts-lemon lemon.cpp)
  target_include_directories(cuts-lemon PRIVATE ..)
  target_include_directories(cuts-lemon SYSTEM PRIVATE "${peer_lemon_include}")
  target_compile_options(cuts-lemon PRIVATE $<$<BOOL:${HAVE_MARCH_NATIVE}>:-march=native>)
  # gcc sees LEMON copy the nodes that it has yet to fill in.
  target_compile_options(cuts-lemon PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
  target_link_libraries(cuts-lemon PRIVATE ${peer_lemon_library})
  add_dependencies(bench cuts-lemon)
endif()
