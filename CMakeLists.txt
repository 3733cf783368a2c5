cmake_minimum_required(VERSION 3.25)
project(fddisim VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Deadline misses on token rings, by fault injection")

option(FDDISIM_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(FDDISIM_BENCH "Build the ns-3 model that bench/ compares against" OFF)
option(FDDISIM_WERROR "Treat warnings in src/ as errors" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
# The folders go into the shared library too, which shows only its API.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

add_subdirectory(src)
if(FDDISIM_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(FDDISIM_BENCH)
  add_subdirectory(bench)
endif()
