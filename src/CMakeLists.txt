find_package(Boost 1.74 REQUIRED)
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(pugixml REQUIRED)
find_package(TBB REQUIRED)
find_package(yaml-cpp REQUIRED)

add_compile_options(-Wall -Wextra -Wpedantic -Wconversion -Wsign-conversion -Wshadow
                    -Wold-style-cast $<$<BOOL:${FDDISIM_WERROR}>:-Werror>)
# GCC 12 sees overlapping copies in std::string's operator+ where there are none.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
# In a unity build it takes every source file for a header.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
# A project that fetches this one may have no build type, and would get a crawling simulator.
add_compile_options($<$<CONFIG:>:-O3>)
# Fused multiply-adds only where the code asks for them, so that results do not vary with the CPU.
add_compile_options(-ffp-contract=off)
# The kernels keep arrays of registers, which SVE and RVV cannot do. The rest would add build time.
add_compile_definitions(
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")

# One library for each folder. Each may use only what it links here.
function(add_folder folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(fddisim_${folder} STATIC ${sources})
  target_include_directories(fddisim_${folder} PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
  target_link_libraries(fddisim_${folder} ${ARGN})
endfunction()

add_folder(sim PRIVATE Boost::headers hwy::hwy TBB::tbb)
add_folder(models PUBLIC fddisim_sim PRIVATE hwy::hwy)
add_folder(analysis PUBLIC fddisim_models PRIVATE Boost::headers fmt::fmt)
add_folder(config PUBLIC fddisim_analysis PRIVATE fmt::fmt pugixml::pugixml yaml-cpp)
add_folder(report PUBLIC fddisim_analysis PRIVATE Boost::headers fmt::fmt
           nlohmann_json::nlohmann_json)
# Highway compiles these several times over, by having them include themselves.
set_source_files_properties(sim/vector/bulk_random.cpp models/polling/vector/kernels.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set_source_files_properties(api/study.cpp report/version.cpp
  PROPERTIES COMPILE_DEFINITIONS FDDISIM_VERSION="${PROJECT_VERSION}")

# The library that other programs use. It shows only what its one header declares.
add_library(fddisim_library SHARED api/study.cpp)
add_library(fddisim::fddisim ALIAS fddisim_library)
target_sources(fddisim_library PUBLIC FILE_SET HEADERS BASE_DIRS ../include
               FILES ../include/fddisim/fddisim.hpp)
target_compile_features(fddisim_library INTERFACE cxx_std_17)
target_link_libraries(fddisim_library PRIVATE fddisim_config fddisim_report)
target_link_options(fddisim_library PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(fddisim_library PROPERTIES OUTPUT_NAME fddisim EXPORT_NAME fddisim
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
if(NOT FDDISIM_PROGRAM)
  return()
endif()

find_package(CLI11 REQUIRED)
find_package(spdlog REQUIRED)
add_folder(cli PUBLIC fddisim_config fddisim_report
           PRIVATE Boost::headers CLI11::CLI11 fmt::fmt nlohmann_json::nlohmann_json spdlog::spdlog)
target_compile_definitions(fddisim_cli PRIVATE FDDISIM_VERSION="${PROJECT_VERSION}")
if(FDDISIM_MPI)
  set(MPI_CXX_SKIP_MPICXX ON CACHE BOOL "Only the C interface is used")
  find_package(MPI COMPONENTS CXX)
endif()
if(TARGET MPI::MPI_CXX)
  target_link_libraries(fddisim_cli PRIVATE MPI::MPI_CXX)
  target_compile_definitions(fddisim_cli PRIVATE FDDISIM_HAS_MPI)
  set_property(GLOBAL PROPERTY FDDISIM_HAS_MPI ON)
endif()

add_executable(fddisim cli/main.cpp)
target_link_libraries(fddisim PRIVATE fddisim_cli)
