# What `cmake --install` and the Debian package hold. The result can be moved to any prefix.
include(CMakePackageConfigHelpers)

# ---- What a user of the static library must link ----

set(static_dependencies ${library_dependencies})
foreach(name IN LISTS OpenMP_C_LIB_NAMES)
  if(name STREQUAL "omp") # LLVM keeps it outside the linker's path
    list(APPEND static_dependencies "${OpenMP_omp_LIBRARY}")
  else()
    list(APPEND static_dependencies ${name})
  endif()
endforeach()
list(APPEND static_dependencies m)
foreach(dependency IN LISTS static_dependencies)
  target_link_libraries(pflow_static INTERFACE $<INSTALL_INTERFACE:${dependency}>)
endforeach()

# ---- Program, libraries, headers and documents ----

install(TARGETS pflow)
install(TARGETS pflow_shared pflow_static EXPORT pflow_targets
        INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(DIRECTORY include/pflow TYPE INCLUDE)
install(FILES README.md TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(DIRECTORY docs TYPE DOC)

if(NOT CMAKE_CROSSCOMPILING AND NOT PFLOW_SANITIZE)
  add_custom_command(OUTPUT pflow.1 COMMAND pflow help --man > pflow.1 DEPENDS pflow)
  add_custom_target(pflow_manual ALL DEPENDS pflow.1)
  install(FILES "${PROJECT_BINARY_DIR}/pflow.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
endif()

# ---- find_package(pflow): pflow::pflow and pflow::static ----

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/pflow")
set_target_properties(pflow_shared PROPERTIES EXPORT_NAME pflow)
set_target_properties(pflow_static PROPERTIES EXPORT_NAME static)
install(EXPORT pflow_targets NAMESPACE pflow:: FILE pflowConfig.cmake DESTINATION "${package_dir}")
write_basic_package_version_file(pflowConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES "${PROJECT_BINARY_DIR}/pflowConfigVersion.cmake" DESTINATION "${package_dir}")

# ---- pkg-config ----

file(RELATIVE_PATH pc_to_prefix "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_PREFIX}")
string(REGEX REPLACE "/$" "" pc_to_prefix "${pc_to_prefix}")
file(RELATIVE_PATH prefix_to_libdir "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_FULL_LIBDIR}")
file(RELATIVE_PATH prefix_to_includedir "${CMAKE_INSTALL_PREFIX}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
list(TRANSFORM static_dependencies PREPEND -l REGEX "^[^/]")
list(JOIN static_dependencies " " static_link_flags)
configure_file("${CMAKE_CURRENT_LIST_DIR}/pflow.pc.in" pflow.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/pflow.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")

# ---- The Debian package ----

if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The pflow authors")
  set(CPACK_PACKAGE_DESCRIPTION
      "The pflow program, and libpflow with its headers and its pkg-config and CMake files.")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION math)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  list(JOIN library_packages ", " CPACK_DEBIAN_PACKAGE_SUGGESTS)
  include(CPack)
endif()
