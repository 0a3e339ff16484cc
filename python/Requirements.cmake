# pip installs no system library, and shows little of a failed build. So all that is missing is
# named at once, by its Debian package. tests/python holds this list to that of scripts/setup.

set(missing "")
find_package(Python COMPONENTS Interpreter Development.Module)
if(NOT Python_Development.Module_FOUND)
  list(APPEND missing python3-dev)
endif()

foreach(row IN ITEMS libboost-dev=Boost libcli11-dev=CLI11 libeigen3-dev=Eigen3 libfmt-dev=fmt
                     libhwy-dev=hwy nlohmann-json3-dev=nlohmann_json pkg-config=PkgConfig)
  string(REGEX MATCH "(.+)=(.+)" row ${row})
  set(debian ${CMAKE_MATCH_1})
  set(name ${CMAKE_MATCH_2})
  find_package(${name} QUIET)
  if(NOT ${name}_FOUND)
    list(APPEND missing ${debian})
  endif()
endforeach()

foreach(row IN ITEMS libcpp-httplib-dev=cpp-httplib libfreexl-dev=freexl
                     libhdf5-dev=hdf5-serial,hdf5 libpugixml-dev=pugixml libsleef-dev=sleef
                     libtomlplusplus-dev=tomlplusplus libuchardet-dev=uchardet
                     libudunits2-dev=udunits libutf8proc-dev=libutf8proc libzip-dev=libzip)
  string(REGEX MATCH "(.+)=(.+)" row ${row})
  set(debian ${CMAKE_MATCH_1})
  string(REPLACE "," ";" names ${CMAKE_MATCH_2})
  if(PkgConfig_FOUND)
    pkg_search_module(gumshoe_has_${debian} QUIET ${names})
    if(NOT gumshoe_has_${debian}_FOUND)
      list(APPEND missing ${debian})
    endif()
  endif()
endforeach()

if(missing)
  list(JOIN missing " " missing)
  message(FATAL_ERROR "gumshoe needs system libraries that are missing. On Debian or Ubuntu:\n"
                      "  sudo apt-get install ${missing}\n")
endif()
