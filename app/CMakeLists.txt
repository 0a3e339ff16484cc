find_package(CLI11 REQUIRED)
add_subdirectory(serve)

gumshoe_sources(sources .)
add_executable(gumshoe ${sources})
gumshoe_configure(gumshoe)
target_compile_options(gumshoe PRIVATE ${GUMSHOE_APP_OPTIMISATION})
target_link_libraries(gumshoe PRIVATE gumshoe_serve gumshoe_jobs CLI11::CLI11 fmt::fmt)
