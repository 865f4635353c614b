cmake_minimum_required(VERSION 3.21)
project(humigrate VERSION 0.4.0 LANGUAGES C
        DESCRIPTION "Move C++ code bases to C++20 header units")

option(HUMIGRATE_TESTS "Build the tests, which need Check" OFF)
option(HUMIGRATE_WERROR "Treat warnings as errors" OFF)
set(HUMIGRATE_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 17)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(CheckIPOSupported)
check_ipo_supported(RESULT CMAKE_INTERPROCEDURAL_OPTIMIZATION_RELEASE)

add_compile_options(-Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes
                    -Wmissing-prototypes -Wformat=2 -Wundef -Wvla -Wwrite-strings
                    -Wno-missing-field-initializers
                    $<$<BOOL:${HUMIGRATE_WERROR}>:-Werror>)
add_compile_definitions(_GNU_SOURCE PCRE2_CODE_UNIT_WIDTH=8
                        HUMIGRATE_VERSION="${PROJECT_VERSION}")
add_link_options(LINKER:--build-id) # the key of the caches
include_directories(${PROJECT_SOURCE_DIR})
if(HUMIGRATE_SANITIZE)
  add_compile_options(-fsanitize=${HUMIGRATE_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${HUMIGRATE_SANITIZE})
endif()

find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(LIBRARIES REQUIRED IMPORTED_TARGET libgit2 libpcre2-8 jansson yaml-0.1 libxxhash)

# A library that the loader puts into other programs. The program carries it, so it is never missing:
# NAME.c has its bytes, as `header` declares them.
function(add_preload name header)
  add_library(${name} MODULE ${ARGN})
  target_compile_options(${name} PRIVATE -fno-sanitize=all -fvisibility=hidden -ffunction-sections)
  target_link_options(${name} PRIVATE -fno-sanitize=all -s LINKER:--gc-sections,--no-undefined)
  add_custom_command(
    OUTPUT ${name}.c
    COMMAND ${CMAKE_COMMAND} -DINPUT=$<TARGET_FILE:${name}> -DNAME=${name} -DHEADER=${header}
            -P ${PROJECT_SOURCE_DIR}/packaging/embed.cmake
    DEPENDS ${name} packaging/embed.cmake
    VERBATIM)
endfunction()

# One library a layer. Each may use only the ones before it.
file(GLOB_RECURSE rewrite_sources CONFIGURE_DEPENDS rewrite/*.c)
list(REMOVE_ITEM rewrite_sources ${PROJECT_SOURCE_DIR}/rewrite/compile/remap_preload.c)
add_preload(REMAP_PRELOAD rewrite/compile/remap_preload.h rewrite/compile/remap_preload.c)
add_library(rewrite STATIC ${rewrite_sources} REMAP_PRELOAD.c)
target_link_libraries(rewrite PUBLIC PkgConfig::LIBRARIES Threads::Threads ${CMAKE_DL_LIBS})

set(lower rewrite)
foreach(layer rules launcher resolve repair campaign verify hook merge module_generator)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${layer}/*.c)
  add_library(${layer} STATIC ${sources})
  target_link_libraries(${layer} PUBLIC ${lower})
  set(lower ${layer})
endforeach()

add_custom_command(
  OUTPUT MODULES_CMAKE.c
  COMMAND ${CMAKE_COMMAND} -DINPUT=${PROJECT_SOURCE_DIR}/packaging/modules.cmake -DNAME=MODULES_CMAKE
          -DHEADER=module_generator/project.h -P ${PROJECT_SOURCE_DIR}/packaging/embed.cmake
  DEPENDS packaging/modules.cmake packaging/embed.cmake
  VERBATIM)
target_sources(module_generator PRIVATE MODULES_CMAKE.c)

add_preload(TOOL_PRELOAD cli/tool/tool.h cli/tool/preload.c)
foreach(source base/arena base/error base/file base/map base/path base/text base/vec edit/edit
               lex/disguise lex/lexer lex/symbol lex/token lex/written_import project/file_kind)
  target_sources(TOOL_PRELOAD PRIVATE rewrite/${source}.c)
endforeach()

file(GLOB_RECURSE cli_sources CONFIGURE_DEPENDS cli/*.c)
list(REMOVE_ITEM cli_sources ${PROJECT_SOURCE_DIR}/cli/main.c
     ${PROJECT_SOURCE_DIR}/cli/tool/preload.c)
add_library(cli STATIC ${cli_sources} TOOL_PRELOAD.c)
target_link_libraries(cli PUBLIC ${lower})

# Every build asks for the commit, but version.c is rewritten only when that has changed.
add_custom_target(version_line
  COMMAND ${CMAKE_COMMAND} -DVERSION=${PROJECT_VERSION} -DSOURCE=${PROJECT_SOURCE_DIR}
          -P ${PROJECT_SOURCE_DIR}/packaging/version.cmake
  BYPRODUCTS version.c
  COMMENT "Looking up the commit"
  VERBATIM)

add_executable(humigrate cli/main.c ${PROJECT_BINARY_DIR}/version.c)
add_dependencies(humigrate version_line)
target_link_libraries(humigrate PRIVATE cli)

# For `./dev corpus --alike`, which runs without Check.
add_executable(compare_programs tests/corpus/compare_programs.c)
target_link_libraries(compare_programs PRIVATE rewrite)

add_subdirectory(packaging)

if(HUMIGRATE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
