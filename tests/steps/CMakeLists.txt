# The counted backends once more, with a call to the test in every basic block. Without optimisation
# no loop is hidden or moved. These objects come before the library, so the linker prefers them.
file(GLOB counted_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/algorithms/*.cpp
     ${PROJECT_SOURCE_DIR}/algorithms/contraction/*.cpp ${PROJECT_SOURCE_DIR}/lib/circuit/*.cpp
     ${PROJECT_SOURCE_DIR}/lib/parallel/column.cpp)
list(FILTER counted_sources EXCLUDE REGEX "/(checker|planarity|registry)\\.cpp$")
add_executable(ltlpath-steps ${counted_sources} steps_test.cpp watch.cpp)
target_compile_options(ltlpath-steps PRIVATE -O0)
set_source_files_properties(${counted_sources} steps_test.cpp PROPERTIES
                            COMPILE_OPTIONS -fsanitize-coverage=trace-pc)
# Keeps clang-tidy from reading each of those files twice.
set_target_properties(ltlpath-steps PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
target_link_options(ltlpath-steps PRIVATE LINKER:--wrap=memcpy,--wrap=memmove,--wrap=memset)
target_link_libraries(ltlpath-steps PRIVATE ltlpath fmt::fmt GTest::gtest_main)
gtest_discover_tests(ltlpath-steps DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
