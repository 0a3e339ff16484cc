if(TARGET gumshoe_python)
  add_test(NAME python_tests COMMAND ${Python_EXECUTABLE} -B -m pytest -q ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(python_tests PROPERTIES TIMEOUT 900 ENVIRONMENT
                       "${GUMSHOE_TEST_ENVIRONMENT};PYTHONPATH=${PROJECT_BINARY_DIR}/python")
endif()
