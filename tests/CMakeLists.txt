file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/tests/(fuzz|protocols/toy)/")
add_executable(fddisim_tests ${sources})
set_target_properties(fddisim_tests PROPERTIES UNITY_BUILD_BATCH_SIZE 32)
set_source_files_properties(support/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(fddisim_tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(fddisim_tests PRIVATE DOCTEST_CONFIG_SUPER_FAST_ASSERTS
                           FDDISIM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_compile_options(fddisim_tests PRIVATE ${FDDISIM_EFFORT_light})
target_link_libraries(fddisim_tests PRIVATE fddisim_cli fddisim::fddisim doctest::doctest
                      nlohmann_json::nlohmann_json pugixml::pugixml ZLIB::ZLIB)
link_protocols(fddisim_tests)

include(doctest)
doctest_discover_tests(fddisim_tests)

# What needs real processes, in its quick form. scripts/check-release runs it in full.
if(NOT CMAKE_BUILD_TYPE STREQUAL Sanitize)
  set(script python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/system/long_runs.py $<TARGET_FILE:fddisim>)
  add_test(NAME "a run survives kills, signals and a full disk" COMMAND ${script} kills signals disk)
  add_test(NAME "the commands of the manual work"
           COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/system/manual.py $<TARGET_FILE:fddisim>)
  add_test(NAME "stored experiments and checkpoints open"
           COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/system/stored.py $<TARGET_FILE:fddisim>)
  # Debian's own Python has Selenium, which another python3 on the path may lack.
  find_program(FDDISIM_SELENIUM_PYTHON python3 HINTS /usr/bin)
  add_test(NAME "a timeline can be stepped through in a browser"
           COMMAND ${FDDISIM_SELENIUM_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/system/timeline.py $<TARGET_FILE:fddisim>)
  add_test(NAME "reports fit a browser, and can be clicked through"
           COMMAND ${FDDISIM_SELENIUM_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/system/report.py $<TARGET_FILE:fddisim>)
  add_test(NAME "includes go one way, and no shared room names a protocol"
           COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/system/structure.py)

  if(TARGET fddisim_python)
    add_test(NAME "the Python package works"
             COMMAND Python::Interpreter -B -m pytest -q -p no:cacheprovider ${CMAKE_CURRENT_SOURCE_DIR}/python)
    set_tests_properties("the Python package works" PROPERTIES ENVIRONMENT
      "PYTHONPATH=${PROJECT_BINARY_DIR}/python;FDDISIM_PROGRAM=$<TARGET_FILE:fddisim>")
  endif()

  add_protocol(protocols/toy)
  add_program(fddisim_with_toy WITHOUT drrn)
  add_test(NAME "a protocol can be added or left out with no other edit"
           COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/system/toy_protocol.py $<TARGET_FILE:fddisim_with_toy>)

  get_property(has_mpi GLOBAL PROPERTY FDDISIM_HAS_MPI)
  if(has_mpi)
    add_test(NAME "MPI ranks give the result of one process" COMMAND ${script} ranks)
  endif()
endif()
