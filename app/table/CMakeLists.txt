find_package(Iconv REQUIRED)
find_package(pugixml REQUIRED)
# Debian's CMake package for libzip insists on command-line tools that libzip-dev does not install.
find_package(PkgConfig REQUIRED)
pkg_check_modules(libzip REQUIRED IMPORTED_TARGET GLOBAL libzip)

gumshoe_sources(sources . xlsx ../input)
add_library(gumshoe_tables STATIC ${sources})
gumshoe_configure(gumshoe_tables)
target_compile_options(gumshoe_tables PRIVATE ${GUMSHOE_APP_OPTIMISATION})
target_include_directories(gumshoe_tables PUBLIC ${PROJECT_SOURCE_DIR}/engine/include)
target_link_libraries(gumshoe_tables PUBLIC fmt::fmt
                                     PRIVATE Iconv::Iconv pugixml::pugixml PkgConfig::libzip)
