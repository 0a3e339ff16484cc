cmake_minimum_required(VERSION 3.21)
project(gumshoe VERSION 1.0.0 LANGUAGES C CXX
        DESCRIPTION "Monte Carlo uncertainty engine for measurement models and key comparisons")

include(GNUInstallDirs)
include(cmake/Options.cmake)
find_package(fmt REQUIRED)

add_subdirectory(engine)
add_subdirectory(models)
add_subdirectory(app)

if(GUMSHOE_TESTS)
  enable_testing()
  add_subdirectory(tests)
  option(GUMSHOE_BENCHMARKS "Build the benchmarks along with the tests" ON)
  if(GUMSHOE_BENCHMARKS)
    add_subdirectory(bench)
  endif()
endif()
