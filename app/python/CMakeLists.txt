# The Python package. It is put together in the folder `python` of the build directory.
set(package ${PROJECT_BINARY_DIR}/python/fddisim)
file(GLOB files CONFIGURE_DEPENDS fddisim/*.py fddisim/*.pyi fddisim/py.typed)
foreach(file ${files})
  cmake_path(GET file FILENAME name)
  configure_file(${file} ${package}/${name} COPYONLY)
endforeach()

Python_add_library(fddisim_python MODULE WITH_SOABI module.cpp)
target_link_libraries(fddisim_python PRIVATE fddisim_runner pybind11::headers)
compile_with(fddisim_python light)
link_protocols(fddisim_python)
target_link_options(fddisim_python PRIVATE LINKER:--exclude-libs,ALL)
# Python.h must be included before any other header.
set_target_properties(fddisim_python PROPERTIES DISABLE_PRECOMPILE_HEADERS ON
                      OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package})

# Only a wheel has the package, so that the .deb and `cmake --install` need no Python.
if(SKBUILD)
  install(TARGETS fddisim_python DESTINATION fddisim COMPONENT python)
  install(FILES ${files} DESTINATION fddisim COMPONENT python)
endif()
