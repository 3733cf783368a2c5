add_room(runner LIGHT FILES files.cpp checkpoint/*.cpp run/*.cpp
         LINK PUBLIC fddisim_config fddisim_report PRIVATE Boost::headers nlohmann_json::nlohmann_json)

# The library that other programs use. It shows only what its one header declares.
add_library(fddisim_library SHARED api/study.cpp)
add_library(fddisim::fddisim ALIAS fddisim_library)
target_sources(fddisim_library PUBLIC FILE_SET HEADERS BASE_DIRS api/include
               FILES api/include/fddisim/fddisim.hpp)
target_compile_features(fddisim_library INTERFACE cxx_std_17)
target_link_libraries(fddisim_library PRIVATE fddisim_runner fddisim_flags)
link_protocols(fddisim_library)
target_link_options(fddisim_library PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(fddisim_library PROPERTIES OUTPUT_NAME fddisim EXPORT_NAME fddisim
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
if(NOT FDDISIM_PROGRAM)
  return()
endif()

find_package(CLI11 REQUIRED)
find_package(spdlog REQUIRED)
add_room(cli LIGHT FILES cli/*.cpp LINK PUBLIC fddisim_runner PRIVATE CLI11::CLI11 spdlog::spdlog)
if(FDDISIM_MPI)
  set(MPI_CXX_SKIP_MPICXX ON CACHE BOOL "Only the C interface is used")
  find_package(MPI COMPONENTS CXX)
endif()
if(TARGET MPI::MPI_CXX)
  target_link_libraries(fddisim_cli PRIVATE MPI::MPI_CXX)
  target_compile_definitions(fddisim_cli PRIVATE FDDISIM_HAS_MPI)
  set_property(GLOBAL PROPERTY FDDISIM_HAS_MPI ON)
endif()
add_program(fddisim)
