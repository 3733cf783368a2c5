cmake_minimum_required(VERSION 3.25)
project(fddisim VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Deadline misses on token rings, by fault injection")

option(FDDISIM_PROGRAM "Build the program, and not only the library" ${PROJECT_IS_TOP_LEVEL})
option(FDDISIM_MPI "Let the program share its work over MPI ranks, if MPI is found" ON)
option(FDDISIM_INSTALL "Have rules for installing" ${PROJECT_IS_TOP_LEVEL})
option(FDDISIM_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(FDDISIM_BENCH "Build the programs that bench/ runs" OFF)
option(FDDISIM_WERROR "Treat warnings outside the tests as errors" OFF)
if(PROJECT_IS_TOP_LEVEL)
  set(FDDISIM_PYTHON AUTO CACHE STRING "Build the Python package: ON, OFF, or AUTO if it can be")
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
# The rooms go into the shared library too, which shows only its API.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(cmake/libraries.cmake)

# Each room may use only what it links here.
include(cmake/rooms.cmake)
add_room(sim FILES sim/*.cpp LINK PRIVATE Boost::headers hwy::hwy TBB::tbb)
add_room(models FILES models/*.cpp LINK PUBLIC fddisim_sim)
add_room(analysis LIGHT FILES analysis/*.cpp
         EXCEPT "/(exact|formulas|monte_carlo|queueing|sampling|splitting|statistics)/"
         LINK PUBLIC fddisim_models fmt::fmt PRIVATE Boost::headers)
add_room(config LIGHT FILES config/*.cpp EXCEPT "/(replay/|capture_file|csv_reader|data_stream)"
         LINK PUBLIC fddisim_analysis
         PRIVATE Iconv::Iconv PCAP::PCAP pugixml::pugixml UTF8PROC::UTF8PROC yaml-cpp::yaml-cpp ZLIB::ZLIB)
add_room(report LIGHT FILES report/*.cpp
         LINK PUBLIC fddisim_analysis PRIVATE Boost::headers nlohmann_json::nlohmann_json)
target_compile_definitions(fddisim_report PRIVATE FDDISIM_VERSION="${PROJECT_VERSION}")
add_subdirectory(protocols)
add_subdirectory(app)

if(FDDISIM_INSTALL)
  include(cmake/install.cmake)
endif()
if(FDDISIM_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(FDDISIM_BENCH)
  add_subdirectory(bench)
endif()
