find_package(Eigen3 REQUIRED NO_MODULE)
find_package(hwy REQUIRED)

gumshoe_sources(sources bayes comparison estimators exclusion fit link procedure quantities subset)
# These use the definitions of their folders, which therefore must not follow them in one unit.
set_source_files_properties(estimators/estimator.cpp exclusion/rule.cpp
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
add_library(gumshoe_models STATIC ${sources})
add_library(gumshoe::models ALIAS gumshoe_models)
gumshoe_configure(gumshoe_models)
gumshoe_vectorise(gumshoe_models)
target_include_directories(gumshoe_models PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(gumshoe_models PUBLIC gumshoe_engine
                                     PRIVATE fmt::fmt $<BUILD_INTERFACE:Eigen3::Eigen>)
