# Whole commands, as real processes and real MPI ranks.
foreach(name samples resume ranks)
  if(name STREQUAL ranks AND NOT TARGET gumshoe_mpi)
    continue()
  endif()
  add_test(NAME ${name}_tests COMMAND ${GUMSHOE_TEST_PYTHON} -B -m unittest test_${name}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${name}_tests PROPERTIES TIMEOUT 900 ENVIRONMENT
    "GUMSHOE_SOURCE=${PROJECT_SOURCE_DIR};GUMSHOE_PROGRAM=${PROJECT_BINARY_DIR}/gumshoe")
endforeach()
