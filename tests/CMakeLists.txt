find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)

file(GLOB unit_sources CONFIGURE_DEPENDS unit/*.cpp)
add_executable(ltlpath-tests ${unit_sources} fuzz/targets.cpp)
ltlpath_group_by_folder(ltlpath-tests)
target_link_libraries(ltlpath-tests PRIVATE ltlpath_cli fmt::fmt GTest::gmock_main rapidcheck)
target_compile_definitions(ltlpath-tests PRIVATE LTLPATH_TESTS_DIR="${CMAKE_CURRENT_SOURCE_DIR}")
# Tests compile in half the time without optimisation; what they test is optimised.
target_compile_options(ltlpath-tests PRIVATE -O0)
include(GoogleTest)
gtest_discover_tests(ltlpath-tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                     PROPERTIES ENVIRONMENT "RC_PARAMS=seed=1")

# A sanitizer adds basic blocks of its own.
if(NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  add_subdirectory(steps)
endif()

add_executable(ltlpath-extended ../examples/backend/main.cpp)
target_link_libraries(ltlpath-extended PRIVATE ltlpath::cli)
add_executable(ltlpath-faulty faulty_backend.cpp)
target_link_libraries(ltlpath-faulty PRIVATE ltlpath::cli)

# Debian's Python, which has the packages that scripts/setup installs.
find_program(TEST_PYTHON python3 HINTS /usr/bin REQUIRED)
file(GLOB program_tests CONFIGURE_DEPENDS program/test_*.py)
foreach(file IN LISTS program_tests)
  get_filename_component(name ${file} NAME_WE)
  add_test(NAME program.${name} COMMAND ${TEST_PYTHON} -B -m pytest -q -rs -p no:cacheprovider ${file})
  set_tests_properties(program.${name} PROPERTIES ENVIRONMENT "LTLPATH_BUILD=${PROJECT_BINARY_DIR}"
                       SKIP_REGULAR_EXPRESSION "(^|\n)[0-9]+ skipped in" TIMEOUT 900 COST 10)
endforeach()

if(NOT LTLPATH_PYTHON)
  return()
endif()
get_directory_property(python DIRECTORY ../python DEFINITION Python_EXECUTABLE)
set(environment LTLPATH_BUILD=${PROJECT_BINARY_DIR} PYTHONPATH=${PROJECT_BINARY_DIR}/python)
# The interpreter is not sanitized itself, and keeps memory until it ends.
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=address")
  find_library(ASAN asan HINTS ${CMAKE_CXX_IMPLICIT_LINK_DIRECTORIES} REQUIRED)
  list(APPEND environment LD_PRELOAD=${ASAN}:libstdc++.so.6 ASAN_OPTIONS=detect_leaks=0)
endif()
file(GLOB python_tests CONFIGURE_DEPENDS python/test_*.py)
foreach(file IN LISTS python_tests)
  get_filename_component(name ${file} NAME_WE)
  add_test(NAME python.${name} COMMAND ${python} -m pytest -q -rs -p no:cacheprovider ${file})
  set_tests_properties(python.${name} PROPERTIES ENVIRONMENT "${environment}" TIMEOUT 900 COST 10)
endforeach()
