option(GUMSHOE_FUZZ "Link the fuzz targets with libFuzzer, ASan and UBSan (needs clang)" OFF)

# With GUMSHOE_FUZZ, NAME_fuzzer searches for new inputs. Without, it replays corpus/NAME as a test.
function(gumshoe_fuzzer name)
  set(target ${name}_fuzzer)
  add_executable(${target} ${target}.cpp)
  gumshoe_configure(${target})
  target_link_libraries(${target} PRIVATE ${ARGN})
  if(GUMSHOE_FUZZ)
    # Only the libraries named here are instrumented, since the engine would take long.
    foreach(instrumented IN ITEMS ${target} ${ARGN})
      target_compile_options(${instrumented} PRIVATE -O1 -UNDEBUG -D_GLIBCXX_ASSERTIONS
        -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all
        # The readers compare texts, which libFuzzer follows without this costly tracing.
        -fno-sanitize-coverage=trace-cmp)
    endforeach()
    target_link_options(${target} PRIVATE -fsanitize=fuzzer,address,undefined)
  else()
    target_compile_options(${target} PRIVATE -O0)
    target_link_libraries(${target} PRIVATE fuzz_replay)
    add_test(NAME ${target} COMMAND ${target} ${CMAKE_CURRENT_SOURCE_DIR}/corpus/${name})
  endif()
endfunction()

add_library(fuzz_replay OBJECT replay.cpp)
add_library(fuzz_tables STATIC read_as_table.cpp)
foreach(target IN ITEMS fuzz_replay fuzz_tables)
  gumshoe_configure(${target})
  target_link_libraries(${target} PUBLIC gumshoe_tables fmt::fmt)
endforeach()

gumshoe_fuzzer(table fuzz_tables gumshoe_tables)
gumshoe_fuzzer(workbook fuzz_tables gumshoe_tables)
target_link_libraries(workbook_fuzzer PRIVATE file_savings)
gumshoe_fuzzer(xls fuzz_tables gumshoe_tables)
gumshoe_fuzzer(scenario gumshoe_jobs gumshoe_tables)
target_link_libraries(scenario_fuzzer PRIVATE nlohmann_json::nlohmann_json)
gumshoe_fuzzer(formula gumshoe_jobs gumshoe_tables)
