# What `cmake --install` and CPack deliver. Every path is relative, so an installation can be moved.

include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/gumshoe)

foreach(library engine models)
  set_target_properties(gumshoe_${library} PROPERTIES EXPORT_NAME ${library})
  install(TARGETS gumshoe_${library} EXPORT gumshoe-targets)
  install(DIRECTORY ${library}/include/gumshoe TYPE INCLUDE)
endforeach()
install(EXPORT gumshoe-targets NAMESPACE gumshoe:: DESTINATION ${package_folder})
write_basic_package_version_file(${PROJECT_BINARY_DIR}/gumshoe-config-version.cmake
                                 COMPATIBILITY SameMajorVersion)
install(FILES cmake/gumshoe-config.cmake ${PROJECT_BINARY_DIR}/gumshoe-config-version.cmake
        DESTINATION ${package_folder})

if(TARGET gumshoe_jobs)
  foreach(library tables jobs)
    set_target_properties(gumshoe_${library} PROPERTIES EXPORT_NAME ${library})
    install(TARGETS gumshoe_${library} EXPORT gumshoe-jobs-targets)
  endforeach()
  install(DIRECTORY jobs/include/gumshoe TYPE INCLUDE)
  install(EXPORT gumshoe-jobs-targets NAMESPACE gumshoe:: DESTINATION ${package_folder})
  install(FILES cmake/JobsDependencies.cmake DESTINATION ${package_folder})
endif()

if(NOT TARGET gumshoe)
  return()
endif()

install(TARGETS gumshoe)
if(TARGET gumshoe_mpi)
  install(TARGETS gumshoe_mpi DESTINATION ${CMAKE_INSTALL_LIBDIR}/gumshoe)
  # A cluster's MPI often lies outside the system's folders.
  set_target_properties(gumshoe_mpi PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
endif()
if(TARGET gumshoe_http)
  install(TARGETS gumshoe_http DESTINATION ${CMAKE_INSTALL_LIBDIR}/gumshoe)
endif()
install(DIRECTORY scenarios DESTINATION ${CMAKE_INSTALL_DATADIR}/gumshoe)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md CONTRIBUTING.md TYPE DOC OPTIONAL)
# The units database is compiled in, and its notice must go with every copy.
install(FILES ${gumshoe_udunits_PREFIX}/share/doc/libudunits2-0/copyright TYPE DOC
        RENAME udunits-copyright OPTIONAL)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_SOURCE_GENERATOR "")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/DebianDependencies.cmake)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_MAINTAINER "The gumshoe project")
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
      "The gumshoe command, its example scenarios and manual, and its C++ libraries.
Building against the libraries needs the suggested packages.")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS libfmt-dev libfreexl-dev libhdf5-dev libhwy-dev libpugixml-dev
      libsleef-dev libtomlplusplus-dev libuchardet-dev libutf8proc-dev libzip-dev pkg-config)
  list(JOIN CPACK_DEBIAN_PACKAGE_SUGGESTS ", " CPACK_DEBIAN_PACKAGE_SUGGESTS)
  include(CPack)
endif()
