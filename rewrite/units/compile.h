// Compiles a source that imports header units, and builds those units first.
#pragma once

#include "rewrite/base/process.h"
#include "rewrite/compare/program.h"
#include "rewrite/edit/edit.h"
#include "rewrite/project/toolchain.h"

// Whether header imports may be read as includes.
typedef enum {
    FALLBACK_AUTO, // with a compiler that cannot cope
    FALLBACK_ALWAYS,
    FALLBACK_NEVER,
} Fallback;

typedef struct {
    Toolchains *toolchains;
    const char *cache; // an existing folder
    uint64_t cache_limit;
    Fallback fallback;
    bool wants_color;
} CompileSettings;

typedef struct {
    bool has_imports; // when false nothing was run, and the command needs no help
    ProcessResult process;
    const char *fallback_reason; // NULL when units were used
    const char *failed_header;   // the resolved path of the header whose unit did not build
} CompileResult;

// Does what `command` would do if its compiler built header units itself, depfile included.
// The command's directory is the current one. (split.c)
int compile_command(CompileResult *result, Arena *arena, const Command *command,
                    const CompileSettings *settings, Error *error);

typedef enum {
    CHECK_PROGRAM, // generates code, with flags that make two builds comparable
    CHECK_SYNTAX,  // generates none, and keeps the command's own flags
} CheckDepth;

// A source as it would be after some changes.
typedef struct {
    const Command *command;
    const ChangeList *changes; // sorted by path
    CheckDepth depth;
} CheckRequest;

typedef struct {
    bool has_failed;
    const char *failed_header; // the resolved path of the header whose unit did not build
    Text messages;             // the compiler's, with those from building the units
    bool has_program;          // not when the launcher would read the imports as includes
    Program program;
} CheckResult;

// Compiles it with each header a true header unit, built alone. The result is remembered in the
// cache. (check.c)
int compile_check(CheckResult *result, Arena *arena, CheckRequest request,
                  const CompileSettings *settings, Error *error);
