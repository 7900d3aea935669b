# Grids from their capacity arrays, and warm solves after brush strokes.
add_executable(bench-grids grids.cpp)
target_link_libraries(bench-grids PRIVATE pflow_allocator pflow_static pflow_bench_arrays)
add_dependencies(bench bench-grids)

if(TARGET peer-libmaxflow)
  add_executable(strokes-libmaxflow libmaxflow.cpp)
  target_include_directories(strokes-libmaxflow SYSTEM PRIVATE "${peer_libmaxflow_include}")
  target_compile_options(strokes-libmaxflow PRIVATE $<$<BOOL:${HAVE_MARCH_NATIVE}>:-march=native>)
  target_link_libraries(strokes-libmaxflow PRIVATE pflow_bench_arrays)
  add_dependencies(bench strokes-libmaxflow)
endif()
