# Image files. The program and its tests link them; the library does not depend on their codecs.
pflow_require(png png.h libpng-dev)
pflow_require(jpeg jpeglib.h libjpeg-dev)
pflow_require(tiff tiffio.h libtiff-dev)
pflow_require(nifti2 nifti/nifti2_io.h libnifti2-dev)

file(GLOB image_sources CONFIGURE_DEPENDS "${CMAKE_CURRENT_LIST_DIR}/*.c")
add_library(pflow_image STATIC ${image_sources})
target_include_directories(pflow_image SYSTEM PRIVATE "${NIFTI2_INCLUDE_DIR}/nifti")
target_link_libraries(pflow_image PUBLIC pflow_static
                      PRIVATE pflow::png pflow::jpeg pflow::tiff pflow::nifti2)
target_link_libraries(pflow PRIVATE pflow_image)

# The targets that test the codecs are defined later.
foreach(user test_cli_images fuzz_image)
  link_libraries($<$<STREQUAL:$<TARGET_PROPERTY:NAME>,${user}>:pflow_image>)
endforeach()
