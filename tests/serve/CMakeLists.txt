if(TARGET gumshoe_http)
  gumshoe_python_test(server)
  gumshoe_python_test(browser)
  set_property(TEST browser_tests APPEND PROPERTY ENVIRONMENT
               PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/jobs/html)
endif()
