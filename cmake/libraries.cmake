# Finds the libraries, and lists all that are missing at once. The least versions are those of
# Debian 12, which are the oldest that are tested.
set(missing_libraries "")

# An active environment of environment.yml comes first, as its compiler cannot use the system's
# headers.
if(DEFINED ENV{CONDA_PREFIX} AND EXISTS "$ENV{CONDA_PREFIX}/include/hwy")
  list(APPEND CMAKE_PREFIX_PATH "$ENV{CONDA_PREFIX}")
endif()

# note_missing(WHAT DEBIAN_PACKAGE CONDA_PACKAGE)
macro(note_missing what debian conda)
  string(APPEND missing_libraries "  ${what} (Debian: ${debian}; conda-forge: ${conda})\n")
endmacro()

# need_package(NAME LEAST_VERSION DEBIAN_PACKAGE CONDA_PACKAGE [argument of find_package...])
macro(need_package name version debian conda)
  find_package(${name} ${version} QUIET ${ARGN})
  if(NOT ${name}_FOUND)
    note_missing("${name} ${version} or later" ${debian} ${conda})
  endif()
endmacro()

# need_library(NAME HEADER LIBRARY DEBIAN_PACKAGE CONDA_PACKAGE) makes the target NAME::NAME of a
# library that comes without files for CMake.
macro(need_library name header library debian conda)
  find_path(${name}_INCLUDE_DIR ${header})
  find_library(${name}_LIBRARY ${library})
  if(NOT ${name}_INCLUDE_DIR OR NOT ${name}_LIBRARY)
    note_missing(lib${library} ${debian} ${conda})
  elseif(NOT TARGET ${name}::${name})
    add_library(${name}::${name} UNKNOWN IMPORTED)
    set_target_properties(${name}::${name} PROPERTIES IMPORTED_LOCATION ${${name}_LIBRARY}
                          INTERFACE_INCLUDE_DIRECTORIES ${${name}_INCLUDE_DIR})
  endif()
endmacro()

need_package(Boost 1.74 libboost-dev libboost-devel CONFIG)
need_package(fmt 9.1 libfmt-dev fmt)
need_package(hwy 1.0.3 libhwy-dev libhwy)
need_package(nlohmann_json 3.11 nlohmann-json3-dev nlohmann_json)
need_package(pugixml 1.13 libpugixml-dev pugixml)
need_package(TBB 2021.8 libtbb-dev tbb-devel)
need_package(yaml-cpp 0.7 libyaml-cpp-dev yaml-cpp)
need_package(ZLIB 1.2.13 zlib1g-dev zlib)
find_package(Iconv QUIET)  # part of the C library on Debian
if(NOT Iconv_FOUND)
  note_missing(iconv libc6-dev libiconv)
endif()
need_library(PCAP pcap/pcap.h pcap libpcap-dev libpcap)
need_library(UTF8PROC utf8proc.h utf8proc libutf8proc-dev libutf8proc)
if(FDDISIM_PROGRAM)
  need_package(CLI11 2.1 libcli11-dev cli11)
  need_package(spdlog 1.10 libspdlog-dev spdlog)
endif()
if(FDDISIM_TESTS)
  need_package(doctest 2.4.9 doctest-dev doctest)
endif()

# With AUTO, the Python package is built if both of its needs are there.
if(FDDISIM_PYTHON)
  set(missing_for_the_rest "${missing_libraries}")
  need_package(Python 3.10 python3-dev python COMPONENTS Interpreter Development.Module)
  set(PYBIND11_NOPYTHON ON)  # only its headers are used
  need_package(pybind11 2.10 pybind11-dev pybind11 CONFIG)
  if(FDDISIM_PYTHON STREQUAL AUTO)
    set(missing_libraries "${missing_for_the_rest}")
  endif()
endif()

if(missing_libraries)
  message(FATAL_ERROR "These libraries are missing, or too old:\n${missing_libraries}"
          "Install them, or name their prefix in CMAKE_PREFIX_PATH. Without root, "
          "`conda env create -f environment.yml` brings them all; see docs/packages.md.")
endif()

# yaml-cpp's target has had a namespace since version 0.8.
if(NOT TARGET yaml-cpp::yaml-cpp)
  add_library(yaml-cpp::yaml-cpp ALIAS yaml-cpp)
endif()
