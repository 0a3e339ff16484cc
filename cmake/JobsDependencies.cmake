# The libraries that gumshoe::jobs reads files with, for the build and for the installed package.
# Sets gumshoe_jobs_missing to those that are not found.
# pkg-config finds them, since Debian's CMake package for libzip insists on command-line tools
# that libzip-dev does not install.

set(gumshoe_jobs_missing "")
set(gumshoe_reader_libraries "")
find_package(PkgConfig REQUIRED)
foreach(library IN ITEMS freexl libutf8proc libzip pugixml tomlplusplus uchardet)
  pkg_check_modules(gumshoe_${library} QUIET IMPORTED_TARGET GLOBAL ${library})
  list(APPEND gumshoe_reader_libraries PkgConfig::gumshoe_${library})
  if(NOT gumshoe_${library}_FOUND)
    list(APPEND gumshoe_jobs_missing ${library})
  endif()
endforeach()
find_package(Iconv QUIET)
list(APPEND gumshoe_reader_libraries Iconv::Iconv)
if(NOT Iconv_FOUND)
  list(APPEND gumshoe_jobs_missing iconv)
endif()
