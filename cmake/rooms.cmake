# How the rooms and the protocols are built.
find_package(Boost 1.74 REQUIRED)
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(pugixml REQUIRED)
find_package(TBB REQUIRED)
find_package(yaml-cpp REQUIRED)
find_package(ZLIB REQUIRED)

# import_library(NAME HEADER LIBRARY) makes the target NAME::NAME of a library that comes without
# files for CMake.
function(import_library name header library)
  find_path(${name}_INCLUDE_DIR ${header} REQUIRED)
  find_library(${name}_LIBRARY ${library} REQUIRED)
  if(NOT TARGET ${name}::${name})
    add_library(${name}::${name} UNKNOWN IMPORTED)
    set_target_properties(${name}::${name} PROPERTIES IMPORTED_LOCATION ${${name}_LIBRARY}
                          INTERFACE_INCLUDE_DIRECTORIES ${${name}_INCLUDE_DIR})
  endif()
endfunction()
import_library(PCAP pcap/pcap.h pcap)
import_library(UTF8PROC utf8proc.h utf8proc)

# The flags of all code but the tests.
add_library(fddisim_flags INTERFACE)
target_compile_options(fddisim_flags INTERFACE
  -Wall -Wextra -Wpedantic -Wconversion -Wsign-conversion -Wshadow -Wold-style-cast
  $<$<BOOL:${FDDISIM_WERROR}>:-Werror>
  # GCC 12 sees overlapping copies in std::string's operator+ where there are none.
  $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>
  # In a unity build it takes every source file for a header.
  $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>
  # A project that fetches this one may have no build type, and would get a crawling simulator.
  $<$<CONFIG:>:-O3>
  # Fused multiply-adds only where the code asks for them, so that results do not vary with the CPU.
  -ffp-contract=off)
# The kernels keep arrays of registers, which SVE and RVV cannot do. The rest would add build time.
target_compile_definitions(fddisim_flags INTERFACE
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")

# add_room(NAME FILES pattern... LINK ... [LIGHT]) makes the library fddisim_NAME of the files that
# match, in subfolders too. Hardly any time is spent in a LIGHT room, so it is optimised less and
# builds sooner.
function(add_room name)
  cmake_parse_arguments(room LIGHT "" "FILES;LINK" ${ARGN})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${room_FILES})
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(fddisim_${name} STATIC ${sources})
  target_include_directories(fddisim_${name} PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(fddisim_${name} PRIVATE fddisim_flags ${room_LINK})
  if(room_LIGHT)
    target_compile_options(fddisim_${name} PRIVATE $<$<CONFIG:Release>:-O1> $<$<CONFIG:Sanitize>:-O0>)
  endif()
  # Highway compiles these several times over, by having them include themselves.
  list(FILTER sources INCLUDE REGEX "/vector/(bulk_random|kernels)\\.cpp$")
  set_source_files_properties(${sources} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()

# add_protocol(FOLDER [OTHER...]) builds a protocol's folder, and adds it to the programs that are
# defined from here on. It may include the OTHER protocols.
function(add_protocol folder)
  cmake_path(GET folder FILENAME name)
  list(TRANSFORM ARGN PREPEND fddisim_ OUTPUT_VARIABLE others)
  add_room(${name} FILES ${folder}/*.cpp LINK PUBLIC fddisim_config ${others} PRIVATE hwy::hwy)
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
    set_target_properties(${library} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  endif()
  target_link_libraries(${target} PRIVATE ${library})
endfunction()

# add_program(TARGET [WITHOUT name...]) makes the command-line program.
function(add_program target)
  add_executable(${target} ${PROJECT_SOURCE_DIR}/app/cli/main.cpp)
  target_link_libraries(${target} PRIVATE fddisim_cli fddisim_flags)
  link_protocols(${target} ${ARGN})
endfunction()
