// GCC's module mapper, as a thread that talks to the compiler over a socket pair. A mapping file
// would need each header spelled just as GCC finds it, could not hold a space, and would make GCC
// import a mapped header wherever it is included.
#pragma once

#include "rewrite/compile/compilation.h"

// If the command's mapper is a plain list of named modules, as CMake's is, takes those into the
// compilation's `modules` and drops the option.
CommandMapper mapper_adopt(Compilation *compilation);

// Runs GCC, and tells it where these units and the compilation's named modules are.
int mapper_run(ProcessResult *result, const Compilation *compilation, Process process,
               const ModuleFileList *units);
