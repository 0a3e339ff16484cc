# Whole commands, as real processes and real MPI ranks.
gumshoe_python_test(samples)
gumshoe_python_test(resume)
if(TARGET gumshoe_mpi)
  gumshoe_python_test(ranks)
endif()
