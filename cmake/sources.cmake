# Most of the time that a file takes to compile or lint goes to the headers that all include. So
# with CMAKE_UNITY_BUILD, which the scripts set, a folder is compiled as one unit.
function(ltlpath_group_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source)
    cmake_path(RELATIVE_PATH source BASE_DIRECTORY ${PROJECT_SOURCE_DIR} OUTPUT_VARIABLE relative)
    # Highway includes a kernel's file again for each instruction set.
    file(STRINGS ${source} kernels REGEX "foreach_target" LIMIT_COUNT 1)
    if(NOT kernels AND NOT relative MATCHES "generated/")
      cmake_path(GET relative PARENT_PATH folder)
      string(MAKE_C_IDENTIFIER ${folder} group)
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endif()
  endforeach()
endfunction()

# With paths relative to the checkout, the compiler cache serves every checkout.
find_program(CCACHE ccache)
if(PROJECT_IS_TOP_LEVEL AND CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} ${CCACHE})
endif()
