# scripts/test-package builds consumer/ as a project of its own. This target only lets clang-tidy
# see its sources.
gumshoe_sources(sources consumer)
add_library(package_examples OBJECT EXCLUDE_FROM_ALL ${sources})
gumshoe_configure(package_examples)
target_link_libraries(package_examples PRIVATE gumshoe::jobs)
