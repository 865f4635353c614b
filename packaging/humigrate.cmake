# Sets a CMake project up for header imports:
#
#   cmake -B build -DCMAKE_PROJECT_INCLUDE=/usr/share/humigrate/humigrate.cmake
#
# Every C++ compilation goes through `humigrate cc`, before any launcher that it has already, and
# the scan for named modules is shown header imports as includes. It takes CMake 3.19 or later.

find_program(HUMIGRATE_PROGRAM humigrate REQUIRED NO_CMAKE_FIND_ROOT_PATH
             HINTS "${CMAKE_CURRENT_LIST_DIR}/../../bin" "${CMAKE_CURRENT_LIST_DIR}/../..")

# CMake reads this file after each project(), and the rule is there once C++ is enabled.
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

function(_humigrate_set_launchers directory)
  get_property(targets DIRECTORY "${directory}" PROPERTY BUILDSYSTEM_TARGETS)
  foreach(target IN LISTS targets)
    get_property(launcher TARGET ${target} PROPERTY CXX_COMPILER_LAUNCHER)
    if(NOT launcher MATCHES "humigrate;cc")
      set_property(TARGET ${target} PROPERTY CXX_COMPILER_LAUNCHER
                   "${HUMIGRATE_PROGRAM}" cc ${launcher})
    endif()
  endforeach()

  get_property(directories DIRECTORY "${directory}" PROPERTY SUBDIRECTORIES)
  foreach(inner IN LISTS directories)
    _humigrate_set_launchers("${inner}")
  endforeach()
endfunction()

# At the end, because many projects choose their own launcher after project().
get_property(_humigrate_is_deferred GLOBAL PROPERTY HUMIGRATE_IS_DEFERRED)
if(NOT _humigrate_is_deferred)
  set_property(GLOBAL PROPERTY HUMIGRATE_IS_DEFERRED ON)
  cmake_language(DEFER DIRECTORY "${CMAKE_SOURCE_DIR}"
                 CALL _humigrate_set_launchers "${CMAKE_SOURCE_DIR}")
endif()

# The launcher is much quicker when it knows the other sources' commands.
if("${CMAKE_EXPORT_COMPILE_COMMANDS}" STREQUAL "")
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()
