cmake_minimum_required(VERSION 3.16)
project(pflow VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "Parallel maximum-flow and minimum-cut solver")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion)

find_package(OpenMP REQUIRED COMPONENTS C)
find_package(Threads REQUIRED)

file(GLOB library_sources CONFIGURE_DEPENDS src/*/*.c)
list(FILTER library_sources EXCLUDE REGEX "/src/cli/")
add_library(pflow_static STATIC ${library_sources})
target_include_directories(pflow_static PUBLIC include src)
target_compile_definitions(pflow_static PUBLIC _GNU_SOURCE PFLOW_VERSION="${PROJECT_VERSION}")
target_link_libraries(pflow_static PUBLIC OpenMP::OpenMP_C Threads::Threads m)
