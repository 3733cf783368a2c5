find_package(Boost 1.74 REQUIRED)
find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(pugixml REQUIRED)
find_package(spdlog REQUIRED)
find_package(TBB REQUIRED)
find_package(yaml-cpp REQUIRED)

add_compile_options(-Wall -Wextra -Wpedantic -Wconversion -Wsign-conversion -Wshadow
                    -Wold-style-cast $<$<BOOL:${FDDISIM_WERROR}>:-Werror>)
# GCC 12 sees overlapping copies in std::string's operator+ where there are none.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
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
add_folder(cli PUBLIC fddisim_config fddisim_report PRIVATE CLI11::CLI11 fmt::fmt spdlog::spdlog)
# Highway compiles these several times over, by having them include themselves.
set_source_files_properties(sim/vector/bulk_random.cpp models/polling/vector/kernels.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set_source_files_properties(report/json_parts.cpp cli/command_line.cpp
  PROPERTIES COMPILE_DEFINITIONS FDDISIM_VERSION="${PROJECT_VERSION}")

add_executable(fddisim cli/main.cpp)
target_link_libraries(fddisim PRIVATE fddisim_cli)
