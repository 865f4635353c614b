// Compiles a rewrite that is not written yet, with each imported header as a true header unit.
#pragma once

#include "rewrite/compile/compile.h"
#include "rewrite/edit/edit.h"
#include "rewrite/program_diff/program.h"

typedef enum {
    CHECK_PROGRAM, // generates code, with flags that make two builds comparable
    CHECK_SYNTAX,  // generates none, and keeps the command's own flags
} CheckDepth;

// A named module that the check builds itself, unless the command supplies it.
typedef struct {
    const char *name;
    const char *source;
    const Command *command; // it gives the module its folders and macros; NULL for the importer's
} ModuleSource;

typedef VEC(ModuleSource) ModuleSourceList;

// A source as it would be after some changes.
typedef struct {
    const Command *command;
    const ChangeList *changes; // sorted by path
    CheckDepth depth;
    ModuleSourceList modules;
} CheckRequest;

typedef struct {
    bool has_failed;
    const char *failed_header; // the resolved path of the header whose unit did not build
    Text messages;             // the compiler's, with those from building the units
    bool has_program;          // false where the launcher would read the imports as includes
    Program program;
} CheckResult;

// The options with which a check compiles, in place of the command's own. (check_options.c)
OptionList check_options(Arena *arena, const CommandLine *line, const Toolchain *toolchain,
                         CheckDepth depth);

// The result is remembered in the cache.
int compile_check(CheckResult *result, Arena *arena, CheckRequest request,
                  const CompileSettings *settings, Error *error);
