// `humigrate module --project`: which modules a project gets, and the CMake file that builds them.
#pragma once

#include "module_generator/generator.h"

#define MODULES_CMAKE_NAME "modules/modules.cmake"

// The lines of the configuration for a run's sources, or an empty string if no module would pay.
// No module gets a header that reads one of the `banned` names.
const char *choose_modules(const Run *run, const StringList *banned);

// The TARGET of an object file in CMakeFiles/TARGET.dir, or NULL if the build is not CMake's.
const char *cmake_target(Arena *arena, const Command *command);

// Adds the change of modules.cmake, if there is one. Fails if someone else wrote that file.
int add_modules_cmake(ChangeList *changes, const Run *run, const GeneratedModuleList *modules,
                      Error *error);

// packaging/modules.cmake
extern const unsigned char MODULES_CMAKE_BYTES[];
extern const size_t MODULES_CMAKE_SIZE;
