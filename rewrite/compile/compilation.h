// One command that humigrate compiles, for the launcher or for a check.
#pragma once

#include "rewrite/base/cache.h"
#include "rewrite/compile/compile.h"
#include "rewrite/pp/unit.h"
#include "rewrite/unit_cache/store.h"

#include <time.h>

typedef struct {
    const Found *found;
    const Translation *written;
    const Translation *textual; // NULL until the source has been read
    Map spellings;              // see spell_files
} Source;

// The compiled form of a header unit or a named module.
typedef struct {
    const char *name; // a header's is its resolved path
    const char *path;
    const StoredUnit *unit; // NULL for a file that is not in the cache
} ModuleFile;

typedef VEC(ModuleFile) ModuleFileList;

// The module mapper that a command names. GCC can have only one.
typedef enum {
    MAPPER_NONE,
    MAPPER_ADOPTED, // a plain list, whose modules humigrate's own mapper serves
    MAPPER_FOREIGN,
} CommandMapper;

// Start one with its first group of fields.
typedef struct {
    Arena *arena;
    const CompileSettings *settings;
    const Command *command;
    CompileResult *result; // its errors grow with each run of the compiler
    Error *error;

    // These are set by compilation_open.
    struct timespec started;
    CommandLine line;
    Flags flags;
    const Toolchain *toolchain;
    const Family *family;
    SearchOrder search_order;
    Prelude prelude;
    CommandMapper mapper;
    const char *root; // of the source's project
    Store store;

    // A check's changes, as the preprocessor, Clang and GCC are shown them.
    const Overlay *overlay;
    StringList overlay_flags;
    const char *preload_folder;

    // The preprocessor. Its tree is every file that is not the compiler's own.
    Worker *worker;
    const Setup *setup;
    Worker *full_worker; // for looking into a unit, where `worker` reads only directives
    Source source;
    Map *digests; // of the workers' files

    ModuleFileList modules;    // the named ones that have been built, and an adopted mapper's
    StringList module_options; // that supply those which have been built
    Map header_units;          // a header's path to its StoredUnit
    bool is_dated;             // one of those units has the date or the time in it
    bool has_wrapper;          // distcc, icecc or sccache is to get the source if it can
    const char *work_folder;
} Compilation;

// Returns false unless the command is for C++, and its compiler has answered. Close it either way.
bool compilation_open(Compilation *compilation);
void compilation_close(Compilation *compilation);

// From now on, headers are searched for and macros defined as these flags say.
void compilation_take_flags(Compilation *compilation, Flags flags);

// The absolute path of a file that the command or its compiler names.
const char *compilation_path(const Compilation *compilation, const char *name);

const char *compilation_cache_path(const Compilation *compilation, CacheSection section, Text key);

// Where the compiler finds a file. One that only the overlay has gets a copy in the cache.
const char *compilation_shown_path(const Compilation *compilation, const File *file);

// Makes the `work_folder`, which is removed at the close, unless it is there already.
int compilation_make_work_folder(Compilation *compilation);
