find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

file(GLOB native_sources CONFIGURE_DEPENDS native/*.cpp)
nanobind_add_module(ltlpath_python NB_SUPPRESS_WARNINGS ${native_sources})
ltlpath_group_by_folder(ltlpath_python)
set(package ${PROJECT_BINARY_DIR}/python/ltlpath)
set_target_properties(ltlpath_python PROPERTIES OUTPUT_NAME _native LIBRARY_OUTPUT_DIRECTORY ${package})
target_compile_definitions(ltlpath_python PRIVATE LTLPATH_VERSION="${PROJECT_VERSION}")
target_link_libraries(ltlpath_python PRIVATE ltlpath fmt::fmt OpenMP::OpenMP_CXX)
# Other modules may bring other versions of the same libraries.
target_link_options(ltlpath_python PRIVATE LINKER:--exclude-libs,ALL)

if(SKBUILD)
  install(TARGETS ltlpath_python LIBRARY DESTINATION ltlpath)
  install(TARGETS ltlpath_program RUNTIME DESTINATION ltlpath/bin)
  ltlpath_install_scripts(ltlpath/share/ltlpath)
  return()
endif()

# With build/python on PYTHONPATH, the package is the one in the checkout.
file(MAKE_DIRECTORY ${package}/bin)
file(GLOB modules CONFIGURE_DEPENDS ltlpath/*.py*)
foreach(module IN LISTS modules)
  cmake_path(GET module FILENAME name)
  file(CREATE_LINK ${module} ${package}/${name} SYMBOLIC)
endforeach()
file(CREATE_LINK ${PROJECT_BINARY_DIR}/ltlpath ${package}/bin/ltlpath SYMBOLIC)
