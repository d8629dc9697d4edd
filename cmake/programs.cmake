# The harness, the command line and the programs built on them.
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)

# Experiments are compiled in, so that the program needs no files beside it.
file(GLOB definitions CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/bench/experiments/*.json)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${definitions})
set(experiments "")
foreach(definition IN LISTS definitions)
  get_filename_component(name ${definition} NAME_WE)
  file(READ ${definition} text)
  string(APPEND experiments "{\"${name}\", R\"json(${text})json\"},\n")
endforeach()
string(TOUPPER "${CMAKE_BUILD_TYPE}" build_type)
string(STRIP "${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${build_type}}" flags)
set(generated ${PROJECT_BINARY_DIR}/generated)
configure_file(${CMAKE_CURRENT_LIST_DIR}/build_info.cpp.in ${generated}/build_info.cpp @ONLY)
add_custom_target(ltlpath_commit BYPRODUCTS ${generated}/commit.hpp
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DOUTPUT=${generated}/commit.hpp
          -P ${CMAKE_CURRENT_LIST_DIR}/commit.cmake)

file(GLOB cli_sources CONFIGURE_DEPENDS bench/harness/*.cpp bench/claims/*.cpp bench/drawing/*.cpp cli/*.cpp)
list(FILTER cli_sources EXCLUDE REGEX "/(main|openmp_defaults)\\.cpp$")
add_library(ltlpath_cli STATIC ${cli_sources} ${generated}/build_info.cpp)
add_library(ltlpath::cli ALIAS ltlpath_cli)
ltlpath_group_by_folder(ltlpath_cli)
add_dependencies(ltlpath_cli ltlpath_commit)
set_target_properties(ltlpath_cli PROPERTIES EXPORT_NAME cli)
target_link_libraries(ltlpath_cli PUBLIC ltlpath PRIVATE OpenMP::OpenMP_CXX fmt::fmt
  $<BUILD_INTERFACE:CLI11::CLI11> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>
  $<BUILD_INTERFACE:Eigen3::Eigen> $<BUILD_INTERFACE:Boost::headers>)

# See cli/openmp_defaults.cpp.
add_library(ltlpath_openmp_defaults INTERFACE)
find_library(STATIC_GOMP libgomp.a HINTS ${CMAKE_CXX_IMPLICIT_LINK_DIRECTORIES})
if(STATIC_GOMP AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  target_sources(ltlpath_openmp_defaults INTERFACE ${PROJECT_SOURCE_DIR}/cli/openmp_defaults.cpp)
  target_link_options(ltlpath_openmp_defaults INTERFACE
    LINKER:--whole-archive,${STATIC_GOMP},--no-whole-archive,--as-needed)
endif()

add_executable(ltlpath_program ${PROJECT_SOURCE_DIR}/cli/main.cpp)
set_target_properties(ltlpath_program PROPERTIES OUTPUT_NAME ltlpath)
target_link_libraries(ltlpath_program PRIVATE ltlpath_cli ltlpath_openmp_defaults)

# `ltlpath plot` and `check --plot` look here.
set(share ${PROJECT_BINARY_DIR}/share/ltlpath)
file(REMOVE_RECURSE ${share})
file(MAKE_DIRECTORY ${share})
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/scripts/plot ${share}/plot SYMBOLIC)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/python/ltlpath/_drawing.py ${share}/drawing.py SYMBOLIC)

function(ltlpath_install_scripts folder)
  install(PROGRAMS ${PROJECT_SOURCE_DIR}/scripts/plot DESTINATION ${folder})
  install(FILES ${PROJECT_SOURCE_DIR}/python/ltlpath/_drawing.py DESTINATION ${folder} RENAME drawing.py)
  install(DIRECTORY ${PROJECT_SOURCE_DIR}/scripts/figures DESTINATION ${folder} FILES_MATCHING PATTERN "*.py"
          PATTERN __pycache__ EXCLUDE)
endfunction()

set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI COMPONENTS CXX)
if(MPI_FOUND)
  add_executable(ltlpath-mpi ${PROJECT_SOURCE_DIR}/cli/mpi/main.cpp ${PROJECT_SOURCE_DIR}/algorithms/distributed/distributed.cpp)
  target_link_libraries(ltlpath-mpi PRIVATE ltlpath_cli ltlpath_openmp_defaults MPI::MPI_CXX OpenMP::OpenMP_CXX)
endif()
