pkg_check_modules(CHECK REQUIRED IMPORTED_TARGET check)
find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter)

add_library(test_support STATIC unit/main.c unit/support.c fuzz/sample.c)
target_link_libraries(test_support PUBLIC cli PkgConfig::CHECK)

file(GLOB unit_tests CONFIGURE_DEPENDS unit/test_*.c)
foreach(source IN LISTS unit_tests)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE test_support)
  add_test(NAME unit/${name} COMMAND ${name})
endforeach()

file(GLOB end_to_end_tests CONFIGURE_DEPENDS e2e/test_*.py)
foreach(script IN LISTS end_to_end_tests)
  get_filename_component(name ${script} NAME_WE)
  add_test(NAME e2e/${name} COMMAND Python3::Interpreter -B -m unittest -v ${name}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/e2e)
  set_tests_properties(e2e/${name} PROPERTIES ENVIRONMENT HUMIGRATE=$<TARGET_FILE:humigrate>
                                              TIMEOUT 3600)
endforeach()

# The longest start first, so that the last to end is a short one.
set_tests_properties(e2e/test_cases e2e/test_import_std e2e/test_libstdcxx e2e/test_sharing
                     PROPERTIES COST 120)
set_tests_properties(e2e/test_deps e2e/test_gcc e2e/test_googletest e2e/test_launcher
                     e2e/test_macros e2e/test_sharing_sets e2e/test_verify PROPERTIES COST 60)

# These build whole projects, and are left to `./dev test-builds`.
set_tests_properties(e2e/test_corpus e2e/test_module_project e2e/test_googletest_builds e2e/test_install
                     e2e/test_pre_commit_builds e2e/test_build_systems e2e/test_wrappers
                     PROPERTIES LABELS builds)

file(GLOB fuzz_targets CONFIGURE_DEPENDS fuzz/fuzz_*.c)
file(GLOB corpus CONFIGURE_DEPENDS fuzz/corpus/* ${PROJECT_SOURCE_DIR}/fixtures/cases/*/*)
foreach(source IN LISTS fuzz_targets)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source} fuzz/sample.c)
  target_link_libraries(${name} PRIVATE cli)
  if(HUMIGRATE_SANITIZE MATCHES "fuzzer")
    target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  else()
    target_sources(${name} PRIVATE fuzz/replay.c)
  endif()
  add_test(NAME fuzz/${name} COMMAND ${name} ${corpus})
endforeach()
target_compile_definitions(fuzz_project PRIVATE COMPILER="/usr/bin/g++"
                           LIBRARY="${CMAKE_CURRENT_SOURCE_DIR}/fuzz/library")
