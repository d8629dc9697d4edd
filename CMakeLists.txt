cmake_minimum_required(VERSION 3.22)
project(ltlpath VERSION 1.0.0 LANGUAGES CXX
        DESCRIPTION "Checks finite traces against LTL with past and bounds")

option(LTLPATH_CLI "Build the program and ltlpath::cli" ${PROJECT_IS_TOP_LEVEL})
option(LTLPATH_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(LTLPATH_BENCHMARKS "Build the Google Benchmark program" ${PROJECT_IS_TOP_LEVEL})
option(LTLPATH_PYTHON "Build the Python module; needs nanobind" OFF)
option(LTLPATH_FUZZERS "Build the libFuzzer targets; needs Clang" OFF)
option(LTLPATH_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
# The library also goes into shared objects, such as the Python module.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
add_compile_options(-fno-semantic-interposition -ftls-model=initial-exec)
add_compile_options(-Wall -Wextra $<$<BOOL:${LTLPATH_WERROR}>:-Werror>)
# GCC 12 reports these falsely inside its own std::string and Boost.Graph.
add_compile_options("$<$<CXX_COMPILER_ID:GNU>:-Wno-restrict;-Wno-maybe-uninitialized>")
include_directories(${PROJECT_SOURCE_DIR})
include(GNUInstallDirs)
include(cmake/sources.cmake)

if(SKBUILD)
  include(cmake/prerequisites.cmake)
endif()
include(cmake/linked-dependencies.cmake)
find_package(FastFloat REQUIRED)
find_package(Boost 1.74 REQUIRED)
find_path(HIGHWAY_INCLUDE_DIR hwy/highway.h REQUIRED)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS lib/*.cpp algorithms/*.cpp checking/*.cpp generators/*.cpp)
# Only the MPI program links the distributed engine.
list(FILTER library_sources EXCLUDE REGEX "/algorithms/distributed/")
add_library(ltlpath STATIC ${library_sources})
add_library(ltlpath::ltlpath ALIAS ltlpath)
ltlpath_group_by_folder(ltlpath)
target_compile_features(ltlpath PUBLIC cxx_std_20)
# Highway's assertions would need its shared library; see lib/simd/targets.hpp.
target_compile_definitions(ltlpath PRIVATE HWY_COMPILE_ALL_ATTAINABLE HWY_IS_DEBUG_BUILD=0)
target_include_directories(ltlpath PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                          $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_include_directories(ltlpath SYSTEM PRIVATE ${HIGHWAY_INCLUDE_DIR})
target_link_libraries(ltlpath PRIVATE
  OpenMP::OpenMP_CXX fmt::fmt simdjson::simdjson LibLZMA::LibLZMA zstd::libzstd_shared
  EXPAT::EXPAT PkgConfig::isal PkgConfig::utf8proc
  $<BUILD_INTERFACE:FastFloat::fast_float> $<BUILD_INTERFACE:Boost::headers>)

if(LTLPATH_CLI)
  include(cmake/programs.cmake)
  if(LTLPATH_PYTHON)
    add_subdirectory(python)
  endif()
  if(LTLPATH_TESTS)
    enable_testing()
    add_subdirectory(tests)
  endif()
  if(LTLPATH_BENCHMARKS)
    add_subdirectory(bench/micro)
  endif()
  if(PROJECT_IS_TOP_LEVEL AND NOT SKBUILD)
    include(cmake/install.cmake)
  endif()
endif()
if(LTLPATH_FUZZERS)
  add_subdirectory(tests/fuzz)
endif()
