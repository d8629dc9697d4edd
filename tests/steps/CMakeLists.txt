# The counted backends once more, with a call to the test in every basic block. Without optimisation
# no loop is hidden or moved. These objects come before the library, so the linker prefers them.
file(GLOB counted_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/algorithms/*.cpp
     ${PROJECT_SOURCE_DIR}/algorithms/contraction/*.cpp ${PROJECT_SOURCE_DIR}/lib/circuit/*.cpp
     ${PROJECT_SOURCE_DIR}/lib/parallel/*.cpp)
# The library may have these in one object with the others, so they must be here too.
set(uncounted "/(checker|planarity|quota|registry|runtime)\\.cpp$")
set(neighbours ${counted_sources})
list(FILTER neighbours INCLUDE REGEX ${uncounted})
list(FILTER counted_sources EXCLUDE REGEX ${uncounted})

add_library(ltlpath-steps-counted OBJECT ${counted_sources} steps_test.cpp)
target_compile_options(ltlpath-steps-counted PRIVATE -fsanitize-coverage=trace-pc)
add_executable(ltlpath-steps ${neighbours} watch.cpp)
foreach(target ltlpath-steps ltlpath-steps-counted)
  target_compile_options(${target} PRIVATE -O0)
  target_link_libraries(${target} PRIVATE ltlpath fmt::fmt OpenMP::OpenMP_CXX GTest::gtest_main)
  # Keeps clang-tidy from reading each of those files twice.
  set_target_properties(${target} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  ltlpath_group_by_folder(${target})
endforeach()
target_link_libraries(ltlpath-steps PRIVATE ltlpath-steps-counted)
target_link_options(ltlpath-steps PRIVATE LINKER:--wrap=memcpy,--wrap=memmove,--wrap=memset)
gtest_discover_tests(ltlpath-steps DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
