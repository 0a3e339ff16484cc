find_package(Boost REQUIRED)
find_package(hwy REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(PkgConfig REQUIRED)
pkg_check_modules(sleef REQUIRED IMPORTED_TARGET GLOBAL sleef)

gumshoe_sources(sources cluster distributions evaluation graph gum random run sampler simd store
                summary)
add_library(gumshoe_engine STATIC ${sources})
add_library(gumshoe::engine ALIAS gumshoe_engine)
gumshoe_configure(gumshoe_engine)
gumshoe_vectorise(gumshoe_engine)
target_include_directories(gumshoe_engine PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(gumshoe_engine PRIVATE fmt::fmt OpenMP::OpenMP_CXX PkgConfig::sleef hwy::hwy_contrib
                                             $<BUILD_INTERFACE:Boost::headers> ${CMAKE_DL_LIBS})
set_property(SOURCE evaluation/evaluate.cpp PROPERTY COMPILE_DEFINITIONS
             GUMSHOE_VERSION="${PROJECT_VERSION}")
