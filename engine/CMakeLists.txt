find_package(Boost REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(hwy REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(PkgConfig REQUIRED)
pkg_check_modules(gumshoe_sleef REQUIRED IMPORTED_TARGET GLOBAL sleef)

gumshoe_sources(sources cluster distributions evaluation exact functions graph gum implicit matrix
                run sampler sensitivity simd store summary)
add_library(gumshoe_engine STATIC ${sources})
add_library(gumshoe::engine ALIAS gumshoe_engine)
gumshoe_configure(gumshoe_engine)
gumshoe_vectorise(gumshoe_engine)
target_include_directories(gumshoe_engine PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(gumshoe_engine PRIVATE fmt::fmt OpenMP::OpenMP_CXX PkgConfig::gumshoe_sleef
                      hwy::hwy_contrib $<BUILD_INTERFACE:Boost::headers>
                      $<BUILD_INTERFACE:Eigen3::Eigen> ${CMAKE_DL_LIBS})

# A header that includes each definition in a folder, so that a new one is found by itself.
function(gumshoe_list_definitions name folder)
  file(GLOB lines CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${folder}/*-inl.hpp)
  list(LENGTH lines count)
  list(TRANSFORM lines REPLACE ".+" "#include \"\\0\"")
  list(JOIN lines "\n" text)
  file(GENERATE OUTPUT generated/${name}.hpp
       CONTENT "${text}\n#define GUMSHOE_DEFINITION_COUNT ${count}\n")
endfunction()
gumshoe_list_definitions(function_definitions functions/definitions)
gumshoe_list_definitions(shape_definitions distributions/shapes)
target_include_directories(gumshoe_engine PRIVATE ${CMAKE_CURRENT_BINARY_DIR})

set_property(SOURCE evaluation/evaluate.cpp PROPERTY COMPILE_DEFINITIONS
             GUMSHOE_VERSION="${PROJECT_VERSION}")

# pkg-config knows the serial library, whichever others are installed.
pkg_search_module(gumshoe_hdf5 REQUIRED IMPORTED_TARGET GLOBAL hdf5-serial hdf5)
target_link_libraries(gumshoe_engine PRIVATE PkgConfig::gumshoe_hdf5)

# MPI lives in a module that only a launched run loads, so that a plain run pays nothing for it.
set(GUMSHOE_MODULE_FOLDER ${CMAKE_INSTALL_LIBDIR}/gumshoe)
set_property(SOURCE cluster/cluster.cpp PROPERTY COMPILE_DEFINITIONS
             GUMSHOE_MODULE_FOLDER="../${GUMSHOE_MODULE_FOLDER}")
option(GUMSHOE_MPI "Build the MPI module, if MPI is installed" ${GUMSHOE_APP})
if(GUMSHOE_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI COMPONENTS CXX)
endif()
if(GUMSHOE_MPI AND MPI_CXX_FOUND)
  add_library(gumshoe_mpi MODULE cluster/mpi/mpi_transport.cpp)
  gumshoe_configure(gumshoe_mpi)
  target_link_libraries(gumshoe_mpi PRIVATE MPI::MPI_CXX)
  set_target_properties(gumshoe_mpi PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  add_dependencies(gumshoe_engine gumshoe_mpi)
endif()
