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
