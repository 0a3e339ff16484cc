# Compiler settings shared by every target of the project.

option(GUMSHOE_WERROR "Treat compiler warnings as errors" OFF)
set(GUMSHOE_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")
option(GUMSHOE_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
set(GUMSHOE_APP_OPTIMISATION "-O1" CACHE STRING "For jobs/ and app/, which sample nothing")

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
  endif()
  set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  find_program(GUMSHOE_CCACHE ccache)
  if(GUMSHOE_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
    set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR}
                                    ${GUMSHOE_CCACHE})
  endif()
endif()

function(gumshoe_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON
                                             UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  # A compiler that fuses a*b+c on its own would give each instruction set different bits.
  target_compile_options(${target} PRIVATE -ffp-contract=off -fno-semantic-interposition
    -Wall -Wextra -Wshadow -Wconversion -Wno-sign-conversion -Wno-missing-field-initializers
    # GCC 12 reports two falsely inside the standard library, and takes a unit's sources for headers.
    $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict -Wno-maybe-uninitialized -Wno-subobject-linkage>)
  if(GUMSHOE_WERROR)
    target_compile_options(${target} PRIVATE -Werror)
  endif()
  if(GUMSHOE_SANITIZE)
    target_compile_options(${target} PRIVATE -fsanitize=${GUMSHOE_SANITIZE}
                                             -fno-sanitize-recover=all)
    target_link_options(${target} PUBLIC -fsanitize=${GUMSHOE_SANITIZE})
  endif()
endfunction()

# Every source in the given folders, relative to the calling CMakeLists.txt. A folder compiles as
# one unit, which reads the heavy headers once; so file-local names must be unique within it.
function(gumshoe_sources variable)
  set(all "")
  foreach(folder IN LISTS ARGN)
    file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    string(MAKE_C_IDENTIFIER ${folder} group)
    foreach(source IN LISTS sources)
      # Highway's sources include themselves, and each program has its own main.
      file(STRINGS ${source} alone REGEX "foreach_target|^int main")
      if(NOT alone)
        set_property(SOURCE ${source} PROPERTY UNITY_GROUP ${group})
      elseif(GUMSHOE_SANITIZE AND CMAKE_CXX_COMPILER_ID STREQUAL GNU AND alone MATCHES foreach_target)
        # That check keeps every vector in memory, and the source then takes minutes to compile.
        set_property(SOURCE ${source} PROPERTY COMPILE_OPTIONS -fno-sanitize-address-use-after-scope)
      endif()
    endforeach()
    list(APPEND all ${sources})
  endforeach()
  set(${variable} ${all} PARENT_SCOPE)
endfunction()

# For a target whose sources Highway compiles once for each of AVX-512, AVX2 and portable code.
function(gumshoe_vectorise target)
  target_compile_definitions(${target} PRIVATE
    "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4|HWY_AVX3_DL|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128)")
  target_link_libraries(${target} PRIVATE hwy::hwy)
endfunction()

set(GUMSHOE_TEST_ENVIRONMENT GUMSHOE_SOURCE=${PROJECT_SOURCE_DIR}
    GUMSHOE_PROGRAM=${PROJECT_BINARY_DIR}/gumshoe GUMSHOE_STRICT_PATHS=1)

# A test program from every source in the calling folder. CTest runs it as one test.
function(gumshoe_test name)
  gumshoe_sources(sources .)
  add_executable(${name} ${sources})
  gumshoe_configure(${name})
  # Unoptimised tests compile in half the time; the work is in the libraries.
  target_compile_options(${name} PRIVATE -O0)
  target_link_libraries(${name} PRIVATE GTest::gmock_main fmt::fmt ${ARGN})
  add_test(NAME ${name} COMMAND ${name} --gtest_brief=1)
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${GUMSHOE_TEST_ENVIRONMENT}")
endfunction()

# test_NAME.py of the calling folder, as the test NAME_tests.
function(gumshoe_python_test name)
  add_test(NAME ${name}_tests COMMAND ${GUMSHOE_TEST_PYTHON} -B -m unittest test_${name}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${name}_tests PROPERTIES TIMEOUT 900 ENVIRONMENT
                       "${GUMSHOE_TEST_ENVIRONMENT};PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/cluster")
endfunction()
