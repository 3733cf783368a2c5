find_package(doctest REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(fddisim_tests ${sources})
set_source_files_properties(support/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(fddisim_tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(fddisim_tests PRIVATE DOCTEST_CONFIG_SUPER_FAST_ASSERTS
                           FDDISIM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
# The time goes into the library, so the tests themselves compile without optimisation.
target_compile_options(fddisim_tests PRIVATE -O0)
target_link_libraries(fddisim_tests PRIVATE fddisim_cli doctest::doctest fmt::fmt
                      nlohmann_json::nlohmann_json)

include(doctest)
doctest_discover_tests(fddisim_tests)
