include(CMakePackageConfigHelpers)

set(package_directory ${CMAKE_INSTALL_LIBDIR}/cmake/ltlpath)
install(TARGETS ltlpath ltlpath_cli EXPORT ltlpath-targets)
install(TARGETS ltlpath_program)
install(DIRECTORY include/ltlpath TYPE INCLUDE)
install(EXPORT ltlpath-targets NAMESPACE ltlpath:: DESTINATION ${package_directory})
write_basic_package_version_file(ltlpath-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/ltlpath-config.cmake cmake/linked-dependencies.cmake
              ${PROJECT_BINARY_DIR}/ltlpath-config-version.cmake DESTINATION ${package_directory})

ltlpath_install_scripts(share/ltlpath)
install(FILES scripts/completion.bash DESTINATION share/bash-completion/completions RENAME ltlpath)
install(DIRECTORY docs/ examples TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)

add_custom_command(OUTPUT ltlpath.1 COMMAND ltlpath_program manual > ltlpath.1 DEPENDS ltlpath_program)
add_custom_target(manual ALL DEPENDS ltlpath.1)
install(FILES ${PROJECT_BINARY_DIR}/ltlpath.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

# Kept out of the package, so that installing the ordinary program never brings in MPI.
if(TARGET ltlpath-mpi)
  install(TARGETS ltlpath-mpi COMPONENT mpi EXCLUDE_FROM_ALL)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The ltlpath authors")
set(CPACK_PACKAGE_DESCRIPTION "A fast trace checker, parallel backends with counted work and depth,
a harness for experiments, and a C++ library.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# For `ltlpath plot`, and for linking the static library.
set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "python3-matplotlib, libfmt-dev, libsimdjson-dev, libisal-dev, liblzma-dev, libzstd-dev, \
libexpat1-dev, libutf8proc-dev, pkgconf")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS graphviz)
include(CPack)
