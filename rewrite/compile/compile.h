// What a caller gives to a compilation with header units, and what comes of it.
#pragma once

#include "rewrite/base/pattern.h"
#include "rewrite/base/process.h"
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
    bool forwards_signals;                                             // see Process
    HeaderPatterns (*read_patterns)(Arena *arena, Text configuration); // for the launcher
} CompileSettings;

typedef struct {
    bool has_run;        // when false, the caller must run the command as it is
    StringList settings; // the environment variables for that, as a Process has them
    ProcessResult process;
    const char *fallback_reason; // NULL unless it fell back
    const char *failed_header;   // the resolved path of the header whose unit did not build
} CompileResult;
