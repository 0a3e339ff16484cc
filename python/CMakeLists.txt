# The Python module. pip builds it through pyproject.toml. Any other build gets a package in
# python/ of its build folder, which links to the sources.

execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_DIR OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

gumshoe_sources(sources native)
nanobind_add_module(gumshoe_python NOMINSIZE NB_SUPPRESS_WARNINGS ${sources})
gumshoe_configure(gumshoe_python)
target_compile_options(gumshoe_python PRIVATE ${GUMSHOE_APP_OPTIMISATION})
target_link_libraries(gumshoe_python PRIVATE gumshoe_jobs fmt::fmt nlohmann_json::nlohmann_json)
# Another module in the process may hold other versions of the same templates.
target_link_options(gumshoe_python PRIVATE LINKER:--exclude-libs,ALL)
set(package ${CMAKE_CURRENT_BINARY_DIR}/gumshoe)
set_target_properties(gumshoe_python PROPERTIES OUTPUT_NAME _native
                                                LIBRARY_OUTPUT_DIRECTORY ${package})
if(TARGET nanobind-static)
  set_target_properties(nanobind-static PROPERTIES EXPORT_COMPILE_COMMANDS OFF UNITY_BUILD ON
                                                   UNITY_BUILD_BATCH_SIZE 0)
  target_compile_options(nanobind-static PRIVATE ${GUMSHOE_APP_OPTIMISATION})
endif()

if(SKBUILD)
  # The package is the prefix of an ordinary installation, with bin/ and share/.
  install(TARGETS gumshoe_python DESTINATION .)
  return()
endif()

file(MAKE_DIRECTORY ${package}/bin ${package}/share/gumshoe)
file(CREATE_LINK ${PROJECT_BINARY_DIR}/gumshoe ${package}/bin/gumshoe SYMBOLIC)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/scenarios ${package}/share/gumshoe/scenarios SYMBOLIC)
file(GLOB files CONFIGURE_DEPENDS gumshoe/*.*)
foreach(file IN LISTS files)
  cmake_path(GET file FILENAME name)
  file(CREATE_LINK ${file} ${package}/${name} SYMBOLIC)
endforeach()
