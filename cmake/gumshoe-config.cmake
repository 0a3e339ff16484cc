# Gives gumshoe::engine, gumshoe::models and gumshoe::jobs. They are static, so their own libraries
# are linked too. The first two work without those that only gumshoe::jobs needs.

include(CMakeFindDependencyMacro)
find_dependency(fmt)
find_dependency(hwy)
find_dependency(OpenMP COMPONENTS CXX)
find_dependency(PkgConfig)
pkg_check_modules(gumshoe_sleef QUIET IMPORTED_TARGET sleef)
pkg_search_module(gumshoe_hdf5 QUIET IMPORTED_TARGET hdf5-serial hdf5)
if(NOT gumshoe_sleef_FOUND OR NOT gumshoe_hdf5_FOUND)
  set(gumshoe_FOUND FALSE)
  set(gumshoe_NOT_FOUND_MESSAGE "gumshoe needs SLEEF and HDF5, and pkg-config does not find both.")
  return()
endif()

include(${CMAKE_CURRENT_LIST_DIR}/gumshoe-targets.cmake)

set(gumshoe_jobs_missing "an installation that has it")
include(${CMAKE_CURRENT_LIST_DIR}/JobsDependencies.cmake OPTIONAL)
if(NOT gumshoe_jobs_missing)
  include(${CMAKE_CURRENT_LIST_DIR}/gumshoe-jobs-targets.cmake)
elseif("jobs" IN_LIST gumshoe_FIND_COMPONENTS)
  set(gumshoe_FOUND FALSE)
  set(gumshoe_NOT_FOUND_MESSAGE "gumshoe::jobs needs: ${gumshoe_jobs_missing}")
elseif(NOT gumshoe_FIND_QUIETLY)
  message(STATUS "gumshoe::jobs is left out. It needs: ${gumshoe_jobs_missing}")
endif()
