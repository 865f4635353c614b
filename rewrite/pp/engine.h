// All that the preprocessor knows about one tree. Threads share an Engine, and each has a Worker.
//
// What is shared is immutable once it is published, and is published without waiting: threads that
// need the same new thing both make it, and the first one's is kept.
#pragma once

#include "rewrite/base/code_page.h"
#include "rewrite/base/map.h"
#include "rewrite/base/overlay.h"
#include "rewrite/lex/symbol.h"
#include "rewrite/pp/slots.h"
#include "rewrite/toolchain/family.h"

typedef struct File File;
typedef struct Found Found;
typedef struct Machine Machine;

typedef enum {
    READ_EVERYTHING,
    READ_DIRECTIVES, // and import lines: enough to know which files a source reaches
} ReadingDepth;

typedef struct {
    const char *root;       // of the work tree, resolved
    StringList outside;     // resolved folders that are no part of the tree, even below the root
    const Overlay *overlay; // may be NULL
    bool logs_paths;
    bool shows_library;      // in the textual world, `import std` brings the library's declarations
    bool judges_third_party; // the names that their headers use are noted too
    bool compares_orders;    // so are their signatures, and all passages have a `token_hash`
    bool lists_every_include; // as a Site, also those in system headers
    ReadingDepth depth;
    unsigned threads;
    size_t spare_memory; // the bytes for units
    Toolchains *toolchains;

    // With no database: the tree's files, relative to the root. A header that the search path
    // lacks is looked for among them.
    const StringList *inferred_files;

    DoubleByte double_byte;
} EngineSettings;

typedef struct Engine Engine;

typedef struct {
    Engine *engine;
    Arena arena;   // lives as long as the engine
    Arena job;     // until worker_end_job
    Arena scratch; // for one step of the preprocessor
    Arena units;   // until engine_forget_units

    VEC(Machine *) machines; // one for each header unit that is being read inside another
    size_t machines_in_use;
    Map cyclic_units;       // in `job`
    Map unit_definitions;   // in `units`
    StringList found_paths; // when the settings ask: each path that was looked at on disk
    StringList absent_paths;
    VEC(Found *) found_in_tree; // by the header searches that it has made
    char padding[64];           // keeps workers off each other's cache lines
} Worker;

struct Engine {
    EngineSettings settings;
    Worker *workers;
    SymbolTable symbols;
    Slots slots;
    atomic_uint file_count;
    atomic_uint system_passage_count;
    Map files_by_name; // for inference: a last path component to a StringList

    Map versions;        // a digest and a path to the File with that text
    VEC(File *) changed; // the originals that another text stands for

    SharedMap folders;
    SharedMap files;
    SharedMap lookups;
    SharedMap search_paths;
    SharedMap setups;
    SharedMap macros; // those that no file defines
    SharedMap scopes;
    SharedMap units; // and what is remembered about them
};

Engine *engine_new(EngineSettings settings);
void engine_free(Engine *engine);

// The bytes that it holds for good.
size_t engine_size(const Engine *engine);

// Frees every header unit. No worker may be running.
void engine_forget_units(Engine *engine);

// The same, if they take more than the settings' `spare_memory`.
void engine_trim(Engine *engine);

// Frees the translations that the worker has made.
void worker_end_job(Worker *worker);

Symbol *worker_intern(Worker *worker, Text name);
