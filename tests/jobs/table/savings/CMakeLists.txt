# Writes files as users' programs do, for the tests of the readers and of the commands.
gumshoe_sources(sources .)
add_library(file_savings STATIC ${sources})
gumshoe_configure(file_savings)
target_compile_options(file_savings PRIVATE -O0)
target_link_libraries(file_savings PUBLIC gumshoe_tables fmt::fmt PRIVATE ${gumshoe_reader_libraries})
