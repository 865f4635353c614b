// What a caller gives to a compilation with header units, and what comes of it.
#pragma once

#include "rewrite/base/pattern.h"
#include "rewrite/base/process.h"
#include "rewrite/edit/edit.h"
#include "rewrite/program_diff/program.h"
#include "rewrite/toolchain/toolchain.h"

// Whether header imports may be read as includes where that is not known to mean the same.
typedef enum {
    FALLBACK_AUTO, // with a compiler that cannot cope
    FALLBACK_ALWAYS,
    FALLBACK_NEVER,
} Fallback;

// How the launcher serves imports. A check is always exact.
typedef enum {
    UNITS_SHARED, // in the cheapest way that means the same
    UNITS_EXACT,  // by one true unit for each header
} Units;

// The keys of a project's configuration that concern the launcher.
typedef struct {
    PatternList importable;
    PatternList textual;
    PatternList precompile;
} HeaderPatterns;

typedef struct {
    Toolchains *toolchains;
    const char *cache; // an existing folder
    uint64_t cache_limit;
    bool is_cache_temporary; // it lasts for this run alone
    Fallback fallback;
    Units units;
    bool wants_color;
    bool forwards_signals; // see Process

    // For the launcher.
    HeaderPatterns (*read_patterns)(Arena *arena, Text configuration);
} CompileSettings;

typedef struct {
    bool has_run;        // when false, the command is still to be run as it is
    StringList settings; // for that, as those of a Process
    ProcessResult process;
    const char *fallback_reason; // NULL unless it fell back
    const char *failed_header;   // the resolved path of the header whose unit did not build
} CompileResult;

typedef enum {
    CHECK_PROGRAM, // generates code, with flags that make two builds comparable
    CHECK_SYNTAX,  // generates none, and keeps the command's own flags
} CheckDepth;

// A named module that the compilation builds itself, unless its command has it.
typedef struct {
    const char *name;
    const char *source;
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
    bool has_program;          // not when the launcher would read the imports as includes
    Program program;
} CheckResult;

// Compiles it with each header a true header unit, built alone. The result is remembered in the
// cache. (check.c)
int compile_check(CheckResult *result, Arena *arena, CheckRequest request,
                  const CompileSettings *settings, Error *error);
