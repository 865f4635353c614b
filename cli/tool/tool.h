// The parts of `humigrate tool`, which shows header imports to a Clang-based tool as includes.
#pragma once

#include "rewrite/base/process.h"

// The shared object that is made of preload.c. The build writes these definitions.
extern const unsigned char TOOL_PRELOAD_BYTES[];
extern const size_t TOOL_PRELOAD_SIZE;

// Runs a language server, and stands between it and the editor until it ends. (proxy.c)
int run_language_server(int *status, Arena *arena, Process process, Error *error);

// Takes out of a file of clang-tidy's --export-fixes each fix that would edit an import. Whoever
// applies them may not see the disguise. A file that is not there is no failure. (exported_fixes.c)
int drop_fixes_of_imports(Arena *arena, const char *path, Error *error);

// Puts the headers that stand for modules on the tool's search path. (stand_ins.c)
void offer_stand_ins(Process *process, Arena *arena);
