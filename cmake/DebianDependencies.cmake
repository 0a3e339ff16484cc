# CPack runs this on the staged files. Its own use of dpkg-shlibdeps would make MPI a requirement,
# though only a run on several ranks loads it.

if(NOT CPACK_GENERATOR STREQUAL "DEB")
  return()
endif()

set(stage ${CPACK_TEMPORARY_DIRECTORY})
file(GLOB_RECURSE module ${stage}/libgumshoe_mpi.so)
file(GLOB_RECURSE http ${stage}/libgumshoe_http.so)
set(binaries -dDepends ${stage}${CPACK_PACKAGING_INSTALL_PREFIX}/bin/gumshoe ${http})
if(module)
  list(APPEND binaries -dRecommends ${module})
endif()

# dpkg-shlibdeps insists on a source package's control file.
file(WRITE ${CPACK_TOPLEVEL_DIRECTORY}/debian/control "")
execute_process(COMMAND dpkg-shlibdeps -O --warnings=0 ${binaries}
                WORKING_DIRECTORY ${CPACK_TOPLEVEL_DIRECTORY}
                OUTPUT_VARIABLE found ERROR_VARIABLE errors RESULT_VARIABLE status)
if(NOT status EQUAL 0 OR NOT found MATCHES "shlibs:Depends=([^\n]+)")
  message(FATAL_ERROR "dpkg-shlibdeps, from the package dpkg-dev, failed: ${status}\n${errors}")
endif()
set(CPACK_DEBIAN_PACKAGE_DEPENDS "${CMAKE_MATCH_1}")
if(found MATCHES "shlibs:Recommends=([^\n]+)")
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "${CMAKE_MATCH_1}")
  if(CPACK_DEBIAN_PACKAGE_RECOMMENDS MATCHES "openmpi")
    string(APPEND CPACK_DEBIAN_PACKAGE_RECOMMENDS ", openmpi-bin")
  endif()
endif()
