# Every folder is found by itself. The readers of tables are a library of their own, so that the
# fuzzers can be built without the rest.
file(GLOB_RECURSE folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
list(TRANSFORM folders REPLACE "/[^/]*$" "")
list(REMOVE_DUPLICATES folders)
set(table_folders ${folders})
list(FILTER table_folders INCLUDE REGEX "^read/(table|text)")
list(REMOVE_ITEM folders ${table_folders})

gumshoe_sources(sources ${table_folders})
add_library(gumshoe_tables STATIC ${sources})
gumshoe_sources(sources ${folders})
add_library(gumshoe_jobs STATIC ${sources})
add_library(gumshoe::jobs ALIAS gumshoe_jobs)

# The database of UDUNITS-2 is compiled in, so an installation has no file of it to find.
pkg_check_modules(gumshoe_udunits REQUIRED IMPORTED_TARGET udunits)
add_executable(tabulate_units ${PROJECT_SOURCE_DIR}/cmake/tabulate_units.cpp)
target_compile_features(tabulate_units PRIVATE cxx_std_20)
target_link_libraries(tabulate_units PRIVATE PkgConfig::gumshoe_udunits PkgConfig::gumshoe_pugixml)
file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/generated)
add_custom_command(OUTPUT generated/udunits.inc COMMAND tabulate_units generated/udunits.inc
                   DEPENDS tabulate_units)
target_sources(gumshoe_jobs PRIVATE generated/udunits.inc)
set_property(SOURCE read/units/symbols.cpp PROPERTY INCLUDE_DIRECTORIES ${CMAKE_CURRENT_BINARY_DIR})

foreach(target IN ITEMS gumshoe_tables gumshoe_jobs)
  gumshoe_configure(${target})
  target_compile_options(${target} PRIVATE ${GUMSHOE_APP_OPTIMISATION})
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                                              $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/engine/include>)
  target_link_libraries(${target} PRIVATE fmt::fmt ${gumshoe_reader_libraries})
endforeach()
target_link_libraries(gumshoe_jobs
  PUBLIC gumshoe_models
  PRIVATE gumshoe_tables $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
