# Whole commands, as real processes and real MPI ranks.
gumshoe_python_test(samples)
gumshoe_python_test(packing)
gumshoe_python_test(outputs)
gumshoe_python_test(resume)
if(TARGET gumshoe_mpi)
  gumshoe_python_test(ranks)
endif()

# It is loaded before the sanitizers' library, and so is built without them.
add_library(gumshoe_faults MODULE faults/faults.cpp)
target_compile_features(gumshoe_faults PRIVATE cxx_std_20)
target_compile_options(gumshoe_faults PRIVATE -Wall -Wextra -Wno-ignored-attributes)
target_link_libraries(gumshoe_faults PRIVATE ${CMAKE_DL_LIBS})
set_target_properties(gumshoe_faults PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
