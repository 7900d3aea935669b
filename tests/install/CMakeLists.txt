# A user's project, which finds the installed pflow.
cmake_minimum_required(VERSION 3.18)
project(example LANGUAGES C)
find_package(pflow 0.1 REQUIRED)

add_executable(with_shared example.c)
target_link_libraries(with_shared PRIVATE pflow::pflow)

add_executable(with_static example.c)
target_link_libraries(with_static PRIVATE pflow::static)
