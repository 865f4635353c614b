// All that the preprocessor knows about one tree. Threads share an Engine, and each has a Worker.
//
// What is shared is immutable once it is published, and is published without waiting: threads that
// need the same new thing both make it, and the first one's is kept.
#pragma once

#include "rewrite/base/encoding.h"
#include "rewrite/base/overlay.h"
#include "rewrite/pp/slots.h"
#include "rewrite/toolchain/family.h"

typedef struct Engine Engine;
typedef struct File File;
typedef struct Found Found;
typedef struct Preprocessor Preprocessor;

typedef enum {
    READ_EVERYTHING,
    READ_DIRECTIVES, // directives and import lines: enough to know which files a source reaches
} ReadingDepth;

typedef struct {
    const char *root;       // of the work tree, resolved
    StringList outside;     // resolved folders that are no part of the tree, even below the root
    const Overlay *overlay; // may be NULL
    bool logs_paths;
    bool shows_library;       // in the textual mode, `import std` brings the library's declarations
    bool judges_third_party;  // the names that third-party headers use are recorded too
    bool compares_orders;     // record third parties' uses and signatures, and each `token_hash`
    bool lists_every_include; // includes in system headers get a Site too
    ReadingDepth depth;
    unsigned threads;
    size_t spare_memory; // how many bytes the header units may take
    Toolchains *toolchains;

    // With no database: the tree's files, relative to the root. A header that the search path
    // lacks is looked for among them.
    const StringList *inferred_files;

    DoubleByte double_byte;
} EngineSettings;

typedef struct {
    Engine *engine;
    Arena arena;   // lives as long as the engine
    Arena job;     // until worker_end_job
    Arena scratch; // for one step of the preprocessor
    Arena units;   // until engine_forget_units

    VEC(Preprocessor *) preprocessors; // one for each level of nested header units
    size_t import_depth;               // how many of them are at work
    Map cyclic_units;       // units that are part of a cycle, and memos about them; in `job`
    StringList found_paths; // with `logs_paths`: each path that was looked at on disk
    StringList absent_paths;
    VEC(Found *) found_in_tree; // the results of its header searches that are project files
    char padding[64];           // keeps workers off each other's cache lines
} Worker;

struct Engine {
    EngineSettings settings;
    Worker *workers;
    SymbolTable symbols;
    Slots slots;
    atomic_uint file_count;
    atomic_uint system_passage_count;
    Map files_by_name; // maps a file name to those of `inferred_files` that have it

    Map versions;        // maps a text's digest and a path to the File with that text
    VEC(File *) changed; // the files that engine_remap_files has replaced

    SharedMap folders;
    SharedMap files;
    SharedMap lookups;
    SharedMap search_paths;
    SharedMap setups;
    SharedMap macros; // the macros that no file defines
    SharedMap scopes;
    SharedMap units; // header units, and memos about them
};

Engine *engine_new(EngineSettings settings);
void engine_free(Engine *engine);

// The bytes that the engine holds until it is freed.
size_t engine_size(const Engine *engine);

// Frees every header unit. No worker may be running.
void engine_forget_units(Engine *engine);

// Frees the header units if they take more than `spare_memory`. No worker may be running.
void engine_trim(Engine *engine);

// Frees the translations that the worker has made.
void worker_end_job(Worker *worker);

Symbol *worker_intern(Worker *worker, Text name);
