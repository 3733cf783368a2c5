# How the rooms and the protocols are built.

# The flags of all code but the tests.
add_library(fddisim_flags INTERFACE)
target_compile_options(fddisim_flags INTERFACE
  -Wall -Wextra -Wpedantic -Wconversion -Wsign-conversion -Wshadow -Wold-style-cast
  $<$<BOOL:${FDDISIM_WERROR}>:-Werror>
  # GCC 12 sees overlapping copies in std::string's operator+ where there are none.
  $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>
  # In a unity build it takes every source file for a header.
  $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>
  # Fused multiply-adds only where the code asks for them, so that results do not vary with the CPU.
  -ffp-contract=off
  # Some libraries add this, and a precompiled header is of use only with the same flags.
  -pthread)
# Only the instruction sets that sim/vector/instruction_set.cpp names, so that a Highway with more of
# them gives the same figures. The kernels keep arrays of registers, which SVE and RVV cannot do.
target_compile_definitions(fddisim_flags INTERFACE
  "HWY_DISABLED_TARGETS=(~(HWY_AVX3|HWY_AVX2|HWY_SSE4|HWY_NEON|HWY_EMU128|HWY_SCALAR))")

# Code is built with one of two efforts. `full` is that of the build type. `light` is for code in
# which a run spends hardly any time, and compiles sooner.
# A project that fetches this one may have no build type, and would get a crawling simulator.
set(FDDISIM_EFFORT_full $<$<CONFIG:>:-O3>)
set(FDDISIM_EFFORT_light $<$<OR:$<CONFIG:>,$<CONFIG:Release,Sanitize>>:-Og>)

# The headers that nearly every file includes are compiled once for each effort.
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/empty.cpp CONTENT "")
foreach(effort full light)
  add_library(fddisim_headers_${effort} OBJECT ${PROJECT_BINARY_DIR}/generated/empty.cpp)
  target_link_libraries(fddisim_headers_${effort} PRIVATE fddisim_flags fmt::fmt)
  target_compile_options(fddisim_headers_${effort} PRIVATE ${FDDISIM_EFFORT_${effort}})
  target_precompile_headers(fddisim_headers_${effort} PRIVATE
    <algorithm> <array> <chrono> <cmath> <functional> <map> <memory> <numeric> <optional> <set> <span>
    <string> <tuple> <variant> <vector> <fmt/format.h> <fmt/ranges.h>)
endforeach()
# All light code deals in a study's points and results, whose many containers are slow to instantiate.
target_include_directories(fddisim_headers_light PRIVATE ${PROJECT_SOURCE_DIR})
target_precompile_headers(fddisim_headers_light PRIVATE
  <filesystem> ${PROJECT_SOURCE_DIR}/analysis/reliability/study/results.hpp
  ${PROJECT_SOURCE_DIR}/analysis/study/experiment.hpp ${PROJECT_SOURCE_DIR}/analysis/study/results.hpp)

# compile_with(TARGET EFFORT) gives a library the project's flags, and an effort.
function(compile_with target effort)
  target_link_libraries(${target} PRIVATE fddisim_flags fmt::fmt)
  target_compile_options(${target} PRIVATE ${FDDISIM_EFFORT_${effort}})
  target_precompile_headers(${target} REUSE_FROM fddisim_headers_${effort})
  # Each unit of a unity build instantiates the same templates again, so there are few of them.
  set_target_properties(${target} PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
endfunction()

# add_room(NAME FILES pattern... LINK ... [LIGHT] [EXCEPT regex]) makes the library fddisim_NAME of
# the files that match, in subfolders too. They are built with full effort, or in a LIGHT room with
# light effort; but there the files whose path matches EXCEPT get the full one.
function(add_room name)
  cmake_parse_arguments(room LIGHT EXCEPT "FILES;LINK" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${room_FILES})
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  if(room_EXCEPT)
    set(hot_sources ${sources})
    list(FILTER hot_sources INCLUDE REGEX ${room_EXCEPT})
    add_library(fddisim_${name}_hot OBJECT ${hot_sources})
    target_link_libraries(fddisim_${name}_hot PRIVATE ${room_LINK})
    compile_with(fddisim_${name}_hot full)
    list(REMOVE_ITEM sources ${hot_sources})
    list(PREPEND sources $<TARGET_OBJECTS:fddisim_${name}_hot>)
  endif()
  add_library(fddisim_${name} STATIC ${sources})
  target_include_directories(fddisim_${name} PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(fddisim_${name} PRIVATE ${room_LINK})
  if(room_LIGHT)
    compile_with(fddisim_${name} light)
  else()
    compile_with(fddisim_${name} full)
  endif()
  # Highway compiles these several times over, by having them include themselves.
  list(FILTER sources INCLUDE REGEX "/vector/(bulk_random|kernels)\\.cpp$")
  set_source_files_properties(${sources} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()

# add_protocol(FOLDER [OTHER...] [HOT regex]) builds a protocol's folder, and adds it to the programs
# that are defined from here on. It may include the OTHER protocols. With HOT, only the files whose
# path matches get the full effort.
function(add_protocol folder)
  cmake_parse_arguments(protocol "" HOT "" ${ARGN})
  if(protocol_HOT)
    set(lightness LIGHT EXCEPT ${protocol_HOT})
  endif()
  cmake_path(GET folder FILENAME name)
  list(TRANSFORM protocol_UNPARSED_ARGUMENTS PREPEND fddisim_ OUTPUT_VARIABLE others)
  add_room(${name} ${lightness} FILES ${folder}/*.cpp LINK PUBLIC fddisim_config ${others} PRIVATE hwy::hwy)
  set_property(GLOBAL APPEND PROPERTY FDDISIM_PROTOCOLS ${name})
endfunction()

# link_protocols(TARGET [WITHOUT name...]) gives a program or a shared library its function
# config::protocols(). The list is generated, because a static library would drop an object that
# only registers itself.
function(link_protocols target)
  cmake_parse_arguments(list "" "" WITHOUT ${ARGN})
  get_property(names GLOBAL PROPERTY FDDISIM_PROTOCOLS)
  list(REMOVE_ITEM names ${list_WITHOUT} "")
  string(JOIN _ library fddisim_protocols ${names})
  if(NOT TARGET ${library})
    list(TRANSFORM names APPEND "_protocol()" OUTPUT_VARIABLE calls)
    list(JOIN calls ", " calls)
    file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/${library}.cpp CONTENT [[
#include "config/protocol.hpp"
namespace fddisim::config {
Protocol @calls@;
const std::vector<Protocol>& protocols() {
  static const std::vector<Protocol> all{@calls@};
  return all;
}
}
]])
    add_library(${library} OBJECT ${PROJECT_BINARY_DIR}/generated/${library}.cpp)
    list(TRANSFORM names PREPEND fddisim_)
    target_link_libraries(${library} PUBLIC ${names})
    compile_with(${library} light)
    set_target_properties(${library} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  endif()
  target_link_libraries(${target} PRIVATE ${library})
endfunction()

# add_program(TARGET [WITHOUT name...]) makes the command-line program.
function(add_program target)
  add_executable(${target} $<TARGET_OBJECTS:fddisim_main>)
  target_link_libraries(${target} PRIVATE fddisim_cli)
  link_protocols(${target} ${ARGN})
endfunction()
