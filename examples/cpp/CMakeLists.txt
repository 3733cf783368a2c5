# A program that uses fddisim's library. It takes the installed package, or with
# -DFDDISIM_GIT=URL it fetches and builds the sources.
cmake_minimum_required(VERSION 3.25)
project(misses LANGUAGES CXX)

if(FDDISIM_GIT)
  include(FetchContent)
  FetchContent_Declare(fddisim GIT_REPOSITORY ${FDDISIM_GIT} GIT_TAG main)
  FetchContent_MakeAvailable(fddisim)
else()
  find_package(fddisim 0.1 REQUIRED)
endif()

add_executable(misses misses.cpp)
target_link_libraries(misses PRIVATE fddisim::fddisim)
