# What `cmake --install` and CPack put in place. The target fddisim_installable builds all of it.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

# The library, for find_package.
set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/fddisim)
install(TARGETS fddisim_library EXPORT fddisim FILE_SET HEADERS)
install(EXPORT fddisim NAMESPACE fddisim:: FILE fddisim-config.cmake DESTINATION ${config_dir})
write_basic_package_version_file(fddisim-config-version.cmake COMPATIBILITY SameMinorVersion)
install(FILES ${PROJECT_BINARY_DIR}/fddisim-config-version.cmake DESTINATION ${config_dir})
add_custom_target(fddisim_installable ALL DEPENDS fddisim_library)
if(NOT FDDISIM_PROGRAM)
  return()
endif()

# The program, and the files that it generates from its own definitions.
set(generated ${PROJECT_BINARY_DIR}/generated)
set(generated_files fddisim.1.gz fddisim _fddisim experiment.schema.json)
list(TRANSFORM generated_files PREPEND ${generated}/)
file(MAKE_DIRECTORY ${generated})
add_custom_command(
  OUTPUT ${generated_files}
  COMMAND fddisim generate man > fddisim.1
  COMMAND gzip --best --force --no-name fddisim.1
  COMMAND fddisim generate bash > fddisim
  COMMAND fddisim generate zsh > _fddisim
  COMMAND fddisim generate schema > experiment.schema.json
  WORKING_DIRECTORY ${generated}
  DEPENDS fddisim)
add_custom_target(fddisim_generated DEPENDS ${generated_files})
add_dependencies(fddisim_installable fddisim_generated)

install(TARGETS fddisim)
install(FILES ${generated}/fddisim.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${generated}/fddisim DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
# Debian's zsh looks in one folder under /usr, and in another under /usr/local.
install(CODE "
  set(folder site-functions)
  if(CMAKE_INSTALL_PREFIX STREQUAL /usr AND EXISTS /etc/debian_version)
    set(folder vendor-completions)
  endif()
  file(INSTALL \"${generated}/_fddisim\"
       DESTINATION \"\${CMAKE_INSTALL_PREFIX}/share/zsh/\${folder}\")")
install(FILES ${generated}/experiment.schema.json DESTINATION ${CMAKE_INSTALL_DATADIR}/fddisim)
install(DIRECTORY examples DESTINATION ${CMAKE_INSTALL_DATADIR}/fddisim)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md CONTRIBUTING.md TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_PACKAGE_CONTACT "the fddisim authors")
  set(CPACK_PACKAGE_DESCRIPTION
      "fddisim simulates the FDDI token ring with fault injection. It estimates how
often frames miss their deadline, and how likely a network is to stay in one
piece. This package has the program, its examples and its C++ library.")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_COMPRESSION_TYPE xz)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "bash-completion, openmpi-bin")
  include(CPack)
endif()
