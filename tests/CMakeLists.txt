find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
set(GUMSHOE_TEST_PYTHON /usr/bin/python3 CACHE FILEPATH "A Python with h5py and NumPy")

# Each folder with a CMakeLists.txt holds one test program.
file(GLOB_RECURSE lists CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */CMakeLists.txt)
foreach(list IN LISTS lists)
  cmake_path(GET list PARENT_PATH folder)
  if(folder AND NOT folder MATCHES "/consumer$")
    add_subdirectory(${folder})
  endif()
endforeach()
