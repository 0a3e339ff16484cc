# The page's files and the shipped examples, as one source of the program.
file(GLOB_RECURSE embedded CONFIGURE_DEPENDS page/* ${PROJECT_SOURCE_DIR}/scenarios/*)
list(FILTER embedded EXCLUDE REGEX "\\.md$")
set(generated ${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp)
add_custom_command(OUTPUT ${generated} DEPENDS embed.cmake ${embedded} VERBATIM
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} "-DFILES=${embedded}" -DOUTPUT=${generated}
          -P ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake COMMENT "Embedding the page and the examples")

gumshoe_sources(sources .)
add_library(gumshoe_serve STATIC ${sources} ${generated})
gumshoe_configure(gumshoe_serve)
target_compile_options(gumshoe_serve PRIVATE ${GUMSHOE_APP_OPTIMISATION})
target_compile_definitions(gumshoe_serve PRIVATE
  GUMSHOE_MODULE_FOLDER="../${CMAKE_INSTALL_LIBDIR}/gumshoe")
target_link_libraries(gumshoe_serve PRIVATE gumshoe_jobs CLI11::CLI11 fmt::fmt ${CMAKE_DL_LIBS})

# HTTP lives in a module that only `gumshoe serve` loads, so that no other verb waits for httplib,
# OpenSSL and Brotli. Without httplib all else still builds.
find_package(PkgConfig REQUIRED)
pkg_check_modules(gumshoe_httplib QUIET IMPORTED_TARGET cpp-httplib)
if(NOT gumshoe_httplib_FOUND)
  message(STATUS "gumshoe serve is left out. It needs cpp-httplib")
  return()
endif()
gumshoe_sources(sources http)
add_library(gumshoe_http MODULE ${sources})
gumshoe_configure(gumshoe_http)
target_compile_options(gumshoe_http PRIVATE ${GUMSHOE_APP_OPTIMISATION})
target_link_libraries(gumshoe_http PRIVATE PkgConfig::gumshoe_httplib fmt::fmt)
set_target_properties(gumshoe_http PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
add_dependencies(gumshoe_serve gumshoe_http)
