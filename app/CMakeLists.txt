find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(tomlplusplus REQUIRED)

add_subdirectory(table)

gumshoe_sources(sources check command comparison formula html link model output scenario study)
add_library(gumshoe_app STATIC ${sources})
gumshoe_configure(gumshoe_app)
target_compile_options(gumshoe_app PRIVATE ${GUMSHOE_APP_OPTIMISATION})
target_link_libraries(gumshoe_app
  PUBLIC gumshoe_tables gumshoe_engine $<TARGET_NAME_IF_EXISTS:gumshoe_models>
         nlohmann_json::nlohmann_json
  PRIVATE CLI11::CLI11 OpenMP::OpenMP_CXX tomlplusplus::tomlplusplus)

add_executable(gumshoe main.cpp)
gumshoe_configure(gumshoe)
target_link_libraries(gumshoe PRIVATE gumshoe_app)
