# Builds a CMake project that has header imports, with humigrate or without it. Copy this file into
# the project, and add to the top CMakeLists.txt, after project():
#
#   include(cmake/humigrate.cmake)
#
# Or leave the project as it is, and configure it with -DCMAKE_PROJECT_INCLUDE=/path/to/this/file.
#
# Where humigrate is installed, C++ is compiled through `humigrate cc`, which is faster. Elsewhere,
# and with -DHUMIGRATE_PROGRAM=OFF, the compiler gets copies of the sources in which each header
# import is an include again. It takes CMake 3.19 or later.

cmake_policy(PUSH)
cmake_policy(VERSION 3.19)

# ---------------------------------------------------------------------------------------------------
# The text of a copy

# Sets the patterns that the functions below share. The last group of each is the header's name.
macro(_humigrate_set_patterns)
  set(blanks "[ \t]*")
  set(header "(\"[^\"\n]+\"|<[^>\n]+>)")
  set(import_pattern "\n(${blanks})import${blanks}(/\\*[^\n]*\\*/${blanks})?${header}")
  set(include_pattern "\n${blanks}#${blanks}include${blanks}${header}")
endmacro()

# Takes the text up to the next raw string literal off the variable `rest`, and then the literal.
function(_humigrate_take_code code_variable literal_variable)
  set(code "")
  set(literal "")
  while(literal STREQUAL "" AND rest MATCHES "R\".*\n[ \t]*(#|import)")
    string(REGEX MATCH "^[^\"'/]+" token "${rest}")
    if(NOT token STREQUAL "")
    elseif(rest MATCHES "^/\\*")
      string(SUBSTRING "${rest}" 2 -1 token)
      string(FIND "${token}*/" "*/" end)
      math(EXPR length "${end} + 4")
      string(SUBSTRING "${rest}" 0 ${length} token)
    elseif(code MATCHES "[^A-Za-z0-9_](u8|[uUL])?R$" AND rest MATCHES "^\"([^ ()\n]*)\\(")
      set(closing ")${CMAKE_MATCH_1}\"")
      string(FIND "${rest}${closing}" "${closing}" end)
      string(LENGTH "${closing}" length)
      math(EXPR length "${end} + ${length}")
      string(SUBSTRING "${rest}" 0 ${length} literal)
    else()
      string(REGEX MATCH "^(//[^\n]*|\"([^\"\\\n]|\\\\.)*\"|'([^'\\\n]|\\\\.)[^' \n]*'|.)" token
                   "${rest}")
    endif()
    string(APPEND code "${token}")
    string(LENGTH "${token}${literal}" length)
    string(SUBSTRING "${rest}" ${length} -1 rest)
  endwhile()

  if(literal STREQUAL "")
    string(APPEND code "${rest}")
    set(rest "")
  endif()
  set(${code_variable} "${code}" PARENT_SCOPE)
  set(${literal_variable} "${literal}" PARENT_SCOPE)
  set(rest "${rest}" PARENT_SCOPE)
endfunction()

# Reads a file into `rest`, after a newline. `mark` takes its byte order mark.
macro(_humigrate_read path)
  file(READ "${path}" rest)
  string(ASCII 239 187 191 mark)
  if(rest MATCHES "^${mark}")
    string(SUBSTRING "${rest}" 3 -1 rest)
  else()
    set(mark "")
  endif()
  string(PREPEND rest "\n")
endmacro()

# The compiler would look for a quoted header beside the copy. So one that lies beside the source is
# named by its path, and an included source that has a copy by the path of that.
function(_humigrate_name_by_path code_variable folder)
  set(code "${${code_variable}}")
  string(REGEX MATCHALL "(#[ \t]*(include|embed)|__has_include[ \t]*\\()[^\"\n<]*\"[^\"\n]+\"" uses
               "${code}")
  foreach(use IN LISTS uses)
    string(REGEX MATCH "^([^\"]*)\"(.*)\"$" use "${use}")
    set(start "${CMAKE_MATCH_1}")
    set(path "${folder}/${CMAKE_MATCH_2}")
    list(FIND INCLUDED_NAMES "${CMAKE_MATCH_2}" index)
    if(index GREATER_EQUAL 0)
      list(GET INCLUDED_COPIES ${index} path)
    elseif(NOT EXISTS "${path}" OR IS_DIRECTORY "${path}")
      continue()
    endif()
    string(REPLACE "${use}" "${start}\"${path}\"" code "${code}")
  endforeach()
  set(${code_variable} "${code}" PARENT_SCOPE)
endfunction()

# The copy has the source's name and line numbers in messages, in __FILE__ and for a debugger.
function(_humigrate_write_copy source copy)
  _humigrate_set_patterns()
  _humigrate_read("${source}")
  get_filename_component(folder "${source}" DIRECTORY)
  set(text "${mark}")
  if(COMPILER MATCHES "^GNU ([6-9]|[1-9][0-9])\\.")
    # After a #line, GCC takes the text for a header, and it has this warning only for headers.
    string(APPEND text "#pragma GCC diagnostic ignored \"-Wsubobject-linkage\"\n")
  endif()
  string(APPEND text "#line 1 \"${source}\"")
  while(NOT rest STREQUAL "")
    _humigrate_take_code(code literal)
    string(REGEX REPLACE "${import_pattern}${blanks}(/\\*[^\n]*\\*/${blanks})?;" "\n\\1#include \\3"
                 code "${code}")
    _humigrate_name_by_path(code "${folder}")
    string(APPEND text "${code}${literal}")
  endwhile()
  file(WRITE "${copy}" "${text}")
endfunction()

# The build runs this file as a script to make each copy.
if(CMAKE_SCRIPT_MODE_FILE)
  string(REPLACE "|" ";" INCLUDED_NAMES "${INCLUDED_NAMES}")
  string(REPLACE "|" ";" INCLUDED_COPIES "${INCLUDED_COPIES}")
  _humigrate_write_copy("${SOURCE}" "${COPY}")
  cmake_policy(POP)
  return()
endif()

# ---------------------------------------------------------------------------------------------------
# Which sources get a copy. These functions see the variables of _humigrate_use_copies.

function(_humigrate_stop path fault cure)
  message(FATAL_ERROR "${path} ${fault}. Without humigrate that cannot be built. "
                      "Install humigrate, or ${cure}.")
endfunction()

# The file's text outside raw string literals and comments, and without its guarded imports.
function(_humigrate_read_code code_variable path)
  _humigrate_set_patterns()
  _humigrate_read("${path}")
  set(all "")
  while(NOT rest STREQUAL "")
    _humigrate_take_code(code literal)
    string(APPEND all "${code}")
  endwhile()
  string(REGEX REPLACE "\n${blanks}/\\*[^*]*(\\*+[^*/][^*]*)*\\*+/" "\n" all "${all}")
  set(guarded_line "\n${blanks}((import|#${blanks}include)[^\n]*)?")
  string(REGEX REPLACE "(\n${blanks}#${blanks}ifdef[^\n]*)(${guarded_line})+(\n${blanks}#${blanks}else)"
               "\\1\\5" all "${all}")
  set(${code_variable} "${all}" PARENT_SCOPE)
endfunction()

# The project's file that an include leads to, as far as CMake can tell. It is empty for any other.
function(_humigrate_find_header path_variable name folder)
  set(${path_variable} "" PARENT_SCOPE)
  foreach(each IN LISTS folder include_folders)
    if(EXISTS "${each}/${name}" AND NOT IS_DIRECTORY "${each}/${name}")
      get_filename_component(path "${each}/${name}" ABSOLUTE)
      set(${path_variable} "${path}" PARENT_SCOPE)
      return()
    endif()
  endforeach()
endfunction()

# Adds the rule that makes the copy of a source.
function(_humigrate_add_copy copy_variable source included_names included_copies)
  file(RELATIVE_PATH name "${CMAKE_CURRENT_SOURCE_DIR}" "${source}")
  string(REGEX REPLACE "\\.\\./|:" "_/" name "${name}")
  set(copy "${CMAKE_CURRENT_BINARY_DIR}/humigrate-copies/${name}")
  string(REPLACE ";" "|" included_names "${included_names}")
  string(REPLACE ";" "|" included_copies "${included_copies}")
  add_custom_command(
    OUTPUT "${copy}"
    COMMAND "${CMAKE_COMMAND}" "-DSOURCE=${source}" "-DCOPY=${copy}"
            "-DCOMPILER=${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}"
            "-DINCLUDED_NAMES=${included_names}" "-DINCLUDED_COPIES=${included_copies}"
            -P "${CMAKE_CURRENT_FUNCTION_LIST_FILE}"
    DEPENDS "${source}" "${CMAKE_CURRENT_FUNCTION_LIST_FILE}"
    COMMENT "Copying ${name} with includes"
    VERBATIM)
  set_property(DIRECTORY APPEND PROPERTY HUMIGRATE_COPIES "${copy}")
  set(${copy_variable} "${copy}" PARENT_SCOPE)
endfunction()

# Looks at a file once, and at all that it includes. The result is its copy, or empty if it needs none.
function(_humigrate_visit copy_variable path is_source)
  get_property(is_visited DIRECTORY PROPERTY "HUMIGRATE_COPY_OF ${path}" SET)
  get_property(copy DIRECTORY PROPERTY "HUMIGRATE_COPY_OF ${path}")
  set(${copy_variable} "${copy}" PARENT_SCOPE)
  if(is_visited)
    return()
  endif()
  set_property(DIRECTORY PROPERTY "HUMIGRATE_COPY_OF ${path}" "")

  _humigrate_set_patterns()
  _humigrate_read_code(code "${path}")
  get_filename_component(folder "${path}" DIRECTORY)
  string(REGEX MATCHALL "${import_pattern}" imports "${code}")
  string(REGEX MATCHALL "${include_pattern}" includes "${code}")
  set(included_names "")
  set(included_copies "")
  foreach(line IN LISTS imports includes)
    string(REGEX MATCH "[\"<]([^\"<>]+)[\">]$" name "${line}")
    set(name "${CMAKE_MATCH_1}")
    _humigrate_find_header(included "${name}" "${folder}")
    if(included)
      string(REGEX MATCH "${source_pattern}" includes_source "${name}")
      _humigrate_visit(included_copy "${included}" "${includes_source}")
      if(included_copy)
        list(APPEND included_names "${name}")
        list(APPEND included_copies "${included_copy}")
      endif()
    endif()
  endforeach()

  if(code MATCHES "\n${blanks}export[ \t]+import${blanks}[\"<]" OR
     (imports AND code MATCHES "\n${blanks}(export[ \t]+)?module[ \t]+[A-Za-z_][A-Za-z0-9_.:]*;"))
    _humigrate_stop("${path}" "is a module unit with a header import" "include that header")
  elseif((imports OR included_names) AND NOT is_source)
    _humigrate_stop("${path}" "is a header with an import"
                    "run `humigrate --to-include` on the headers, or migrate them with --guard")
  elseif(imports OR included_names)
    _humigrate_add_copy(copy "${path}" "${included_names}" "${included_copies}")
    set_property(DIRECTORY PROPERTY "HUMIGRATE_COPY_OF ${path}" "${copy}")
    set(${copy_variable} "${copy}" PARENT_SCOPE)
    if(code MATCHES "\n${blanks}#${blanks}include[ \t]+[A-Za-z_]")
      set_property(DIRECTORY PROPERTY "HUMIGRATE_COMPUTES_NAME ${path}" ON)
    endif()
  elseif(is_source)
    set_property(DIRECTORY APPEND PROPERTY HUMIGRATE_PLAIN_SOURCES "${path}")
  endif()
endfunction()

# The source stays in its target, for editors and for moc, but only the copy is compiled.
function(_humigrate_compile_instead target source copy)
  foreach(name COMPILE_DEFINITIONS COMPILE_FLAGS COMPILE_OPTIONS CXX_SCAN_FOR_MODULES
               INCLUDE_DIRECTORIES LANGUAGE OBJECT_DEPENDS OBJECT_OUTPUTS SKIP_LINTING
               SKIP_PRECOMPILE_HEADERS SKIP_UNITY_BUILD_INCLUSION UNITY_GROUP)
    get_property(value SOURCE "${source}" TARGET_DIRECTORY ${target} PROPERTY ${name})
    if(NOT "${value}" STREQUAL "")
      set_property(SOURCE "${copy}" TARGET_DIRECTORY ${target} PROPERTY ${name} "${value}")
    endif()
  endforeach()
  set_source_files_properties("${copy}" TARGET_DIRECTORY ${target}
                              PROPERTIES GENERATED ON SKIP_AUTOGEN ON)
  set_source_files_properties("${source}" TARGET_DIRECTORY ${target}
                              PROPERTIES HEADER_FILE_ONLY ON HUMIGRATE_IS_COPIED ON)

  # A header whose name comes from a macro may lie beside the source too.
  get_property(computes_name DIRECTORY PROPERTY "HUMIGRATE_COMPUTES_NAME ${source}")
  get_filename_component(folder "${source}" DIRECTORY)
  if(computes_name AND CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang" AND NOT MSVC)
    set_property(SOURCE "${copy}" TARGET_DIRECTORY ${target} APPEND PROPERTY COMPILE_OPTIONS
                 "-iquote${folder}")
  elseif(computes_name)
    set_property(SOURCE "${copy}" TARGET_DIRECTORY ${target} APPEND PROPERTY INCLUDE_DIRECTORIES
                 "${folder}")
  endif()
  add_dependencies(${target} ${copies_target})
endfunction()

# The copy of a source that a target names, or empty.
function(_humigrate_copy_for copy_variable target name)
  set(${copy_variable} "" PARENT_SCOPE)
  get_target_property(folder ${target} SOURCE_DIR)
  get_filename_component(source "${name}" ABSOLUTE BASE_DIR "${folder}")
  if(NOT source MATCHES "${source_pattern}" OR NOT EXISTS "${source}")
    return()
  endif()

  foreach(property GENERATED HEADER_FILE_ONLY HUMIGRATE_IS_COPIED)
    get_property(${property} SOURCE "${source}" TARGET_DIRECTORY ${target} PROPERTY ${property})
  endforeach()
  if(HUMIGRATE_IS_COPIED OR NOT (GENERATED OR HEADER_FILE_ONLY))
    _humigrate_visit(copy "${source}" ON)
    if(copy)
      _humigrate_compile_instead(${target} "${source}" "${copy}")
      set(${copy_variable} "${copy}" PARENT_SCOPE)
    endif()
  endif()
endfunction()

# Each copy directly follows its source, also inside a generator expression. The objects are then
# linked in the same order, which is that of their initialization.
function(_humigrate_add_copies target)
  get_property(entries TARGET ${target} PROPERTY SOURCES)
  set(with_copies "")
  foreach(entry IN LISTS entries)
    set(names "${entry}")
    if(entry MATCHES "[<>]")
      string(REGEX MATCHALL "([A-Za-z]:/)?[^$<>:,]+" names "${entry}")
    endif()
    foreach(name IN LISTS names)
      _humigrate_copy_for(copy ${target} "${name}")
      if(copy)
        string(REPLACE "${name}" "${name};${copy}" entry "${entry}")
      endif()
    endforeach()
    list(APPEND with_copies "${entry}")
  endforeach()
  if(NOT "${with_copies}" STREQUAL "${entries}")
    set_property(TARGET ${target} PROPERTY SOURCES "${with_copies}")
  endif()
endfunction()

# Such a source is compiled by other targets, which CMake does not name.
function(_humigrate_refuse_interface_sources target)
  get_property(entries TARGET ${target} PROPERTY INTERFACE_SOURCES)
  string(REGEX MATCHALL "([A-Za-z]:/)?[^$<>:,;]+" names "${entries}")
  foreach(name IN LISTS names)
    _humigrate_copy_for(copy ${target} "${name}")
    if(copy)
      _humigrate_stop("${name}" "has imports, and is a PUBLIC or INTERFACE source of ${target}"
                      "make it a PRIVATE one")
    endif()
  endforeach()
endfunction()

function(_humigrate_use_copies targets why)
  set(source_pattern "\\.(cpp|cc|cxx|c\\+\\+|cp|C|CPP|CC|CXX|cppm|ixx|mpp|cxxm|ccm|c\\+\\+m)$")
  string(MAKE_C_IDENTIFIER "${PROJECT_NAME}_humigrate_copies" copies_target)
  set(include_folders "")
  foreach(target IN LISTS targets)
    get_property(own TARGET ${target} PROPERTY INCLUDE_DIRECTORIES)
    get_property(given TARGET ${target} PROPERTY INTERFACE_INCLUDE_DIRECTORIES)
    string(REGEX MATCHALL "([A-Za-z]:/)?[^$<>:,;]+" folders "${own};${given}")
    foreach(folder IN LISTS folders)
      string(FIND "${folder}/" "${CMAKE_CURRENT_SOURCE_DIR}/" start)
      if(start EQUAL 0 AND NOT folder IN_LIST include_folders)
        list(APPEND include_folders "${folder}")
      endif()
    endforeach()
  endforeach()

  foreach(target IN LISTS targets)
    get_target_property(type ${target} TYPE)
    if(NOT type MATCHES "UTILITY|INTERFACE_LIBRARY")
      _humigrate_add_copies(${target})
    endif()
    _humigrate_refuse_interface_sources(${target})
  endforeach()

  get_property(copies DIRECTORY PROPERTY HUMIGRATE_COPIES)
  if(copies)
    add_custom_target(${copies_target} DEPENDS ${copies})
    list(LENGTH copies count)
    message(STATUS "${why}: compiling copies of ${count} sources, with includes for their imports")

    # Any other source may gain its first import.
    get_property(others DIRECTORY PROPERTY HUMIGRATE_PLAIN_SOURCES)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${others})
  endif()
endfunction()

# ---------------------------------------------------------------------------------------------------
# The choice between the launcher and copies

function(_humigrate_list_targets targets_variable directory)
  set_property(GLOBAL PROPERTY "HUMIGRATE_SERVES ${directory}" ON)
  get_property(targets DIRECTORY "${directory}" PROPERTY BUILDSYSTEM_TARGETS)
  get_property(directories DIRECTORY "${directory}" PROPERTY SUBDIRECTORIES)
  foreach(inner IN LISTS directories)
    _humigrate_list_targets(more "${inner}")
    list(APPEND targets ${more})
  endforeach()
  set(${targets_variable} "${targets}" PARENT_SCOPE)
endfunction()

# CMake makes some targets after the last line of the project, such as those that verify header sets.
# They take the launcher from this variable in their directory, and only a watch can still set it there.
function(_humigrate_serve_late_target variable access launcher)
  get_property(is_served GLOBAL PROPERTY "HUMIGRATE_SERVES ${CMAKE_CURRENT_SOURCE_DIR}")
  if(is_served AND access MATCHES "READ_ACCESS" AND NOT launcher MATCHES "humigrate;cc")
    set(${variable} "${HUMIGRATE_PROGRAM}" cc ${launcher} PARENT_SCOPE)
  endif()
endfunction()

# ExternalProject configures each of its projects apart, and hands on no setting of this one.
function(_humigrate_advise_superbuild target)
  foreach(name SOURCE_DIR SOURCE_SUBDIR CMAKE_ARGS CMAKE_CACHE_ARGS CONFIGURE_COMMAND)
    get_property(${name} TARGET ${target} PROPERTY _EP_${name})
  endforeach()
  set(lists "${SOURCE_DIR}/${SOURCE_SUBDIR}/CMakeLists.txt")
  string(FIND "${lists}" "${CMAKE_BINARY_DIR}/" start_of_build)
  if(NOT SOURCE_DIR OR start_of_build EQUAL 0 OR NOT EXISTS "${lists}")
    return()
  endif()

  file(READ "${lists}" text)
  if(NOT "${text};${CMAKE_ARGS};${CMAKE_CACHE_ARGS};${CONFIGURE_COMMAND}" MATCHES "humigrate(\\.cmake|.cc)")
    message(NOTICE "humigrate does not reach the external project ${target}. If that has imports, add "
                   "-DCMAKE_PROJECT_INCLUDE=${CMAKE_CURRENT_FUNCTION_LIST_FILE} to its CMAKE_ARGS.")
  endif()
endfunction()

# humigrate comes before any launcher that a target has already.
function(_humigrate_use_launcher targets)
  foreach(target IN LISTS targets)
    get_property(launcher TARGET ${target} PROPERTY CXX_COMPILER_LAUNCHER)
    if(NOT launcher MATCHES "humigrate;cc")
      set_property(TARGET ${target} PROPERTY CXX_COMPILER_LAUNCHER
                   "${HUMIGRATE_PROGRAM}" cc ${launcher})
    endif()
  endforeach()
  variable_watch(CMAKE_CXX_COMPILER_LAUNCHER _humigrate_serve_late_target)
endfunction()

# Other deferred calls may still make targets, so this waits for them, `patience` times at most.
function(_humigrate_finish patience)
  cmake_language(DEFER GET_CALL_IDS others)
  if(others AND patience GREATER 0)
    math(EXPR patience "${patience} - 1")
    cmake_language(EVAL CODE "cmake_language(DEFER CALL _humigrate_finish ${patience})")
    return()
  endif()

  _humigrate_list_targets(targets "${CMAKE_CURRENT_SOURCE_DIR}")
  foreach(target IN LISTS targets)
    _humigrate_advise_superbuild(${target})
  endforeach()
  if(NOT HUMIGRATE_PROGRAM)
    _humigrate_use_copies("${targets}" "humigrate is not in use")
  elseif(NOT CMAKE_GENERATOR MATCHES "Ninja|Makefiles" OR MSVC)
    _humigrate_use_copies("${targets}" "humigrate cannot serve this generator or compiler")
  else()
    _humigrate_use_launcher("${targets}")
  endif()
endfunction()

# Only an installed file has the program nearby. What lies above a project's copy may be anyone's.
if(CMAKE_CURRENT_LIST_DIR MATCHES "/share/humigrate$")
  find_program(HUMIGRATE_PROGRAM humigrate NO_CMAKE_FIND_ROOT_PATH
               HINTS "${CMAKE_CURRENT_LIST_DIR}/../../bin" "${CMAKE_CURRENT_LIST_DIR}/../..")
endif()
find_program(HUMIGRATE_PROGRAM humigrate NO_CMAKE_FIND_ROOT_PATH)

# The work is done at the end of this directory, for it and those below it. By then the project has
# made its targets, and chosen any launcher of its own.
if(NOT _humigrate_is_deferred)
  set(_humigrate_is_deferred ON)
  cmake_language(DEFER CALL _humigrate_finish 16)
endif()

if(HUMIGRATE_PROGRAM)
  # The scan for named modules is shown header imports as includes. CMake has the rule for that once
  # C++ is enabled, and then reads this file again.
  if(NOT CMAKE_CXX_COMPILER_ID AND NOT CMAKE_USER_MAKE_RULES_OVERRIDE_CXX)
    set(CMAKE_USER_MAKE_RULES_OVERRIDE_CXX "${CMAKE_CURRENT_LIST_FILE}")
  endif()
  if(CMAKE_CXX_SCANDEP_SOURCE AND NOT CMAKE_CXX_SCANDEP_SOURCE MATCHES "humigrate\" (tool|cc) ")
    if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
      string(PREPEND CMAKE_CXX_SCANDEP_SOURCE "\"${HUMIGRATE_PROGRAM}\" cc ")
    else()
      string(PREPEND CMAKE_CXX_SCANDEP_SOURCE "\"${HUMIGRATE_PROGRAM}\" tool ")
    endif()
  endif()

  # The launcher is much quicker when it knows the other sources' commands.
  if("${CMAKE_EXPORT_COMPILE_COMMANDS}" STREQUAL "")
    set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  endif()
endif()

cmake_policy(POP)
