// One run of the compiler.
#pragma once

#include "rewrite/compile/compilation.h"

// How a step has ended that may run the compiler.
typedef enum {
    COMPILE_OK,
    COMPILE_REFUSED, // the compiler has ended by itself, with an error
    COMPILE_KILLED,  // a signal has ended the compiler
    COMPILE_FAILED,  // humigrate could not do its own part, and the compilation's Error says why
} CompileStatus;

typedef struct {
    StringList arguments;
    const ModuleFileList *units; // for GCC's module mapper; NULL to run it without one
    const char *preload_folder;  // see remap_preload.h; may be NULL
    bool is_for_wrapper; // it runs distcc or the like, which gets no option of the launcher's
} Invocation;

// The compiler's status and output go into the compilation's result.
CompileStatus compilation_run(Compilation *compilation, const Invocation *invocation);

// Whether a signal has ended the last run.
static inline bool compiler_was_killed(const Compilation *compilation)
{
    return compilation->result->process.status >= SIGNAL_STATUS;
}

// Whether GCC has failed through a fault of its own.
bool compiler_has_crashed(const Compilation *compilation);

// Adds what makes the compiler's allocator faster, unless the user has chosen otherwise.
void add_allocator_setting(StringList *settings, const Compilation *compilation);

// If the command's mapper is a plain list of named modules, as CMake's is, takes those into the
// compilation's `modules` and drops the option.
CommandMapper mapper_adopt(Compilation *compilation);

// Runs GCC, and tells it where these units and the compilation's named modules are.
int mapper_run(ProcessResult *result, const Compilation *compilation, Process process,
               const ModuleFileList *units);
