// Files that are worth keeping between runs, and that can always be made again.
#pragma once

#include "rewrite/base/text.h"

// $HUMIGRATE_CACHE_DIR, or "humigrate" in $XDG_CACHE_HOME or ~/.cache. NULL when there is no home.
const char *cache_folder(Arena *arena);

// 32 hexadecimal digits that stand for `content`.
const char *cache_digest(Arena *arena, Text content);
const char *cache_digest_list(Arena *arena, const StringList *strings);

// The digest of a file's content, or NULL when it cannot be read.
const char *cache_digest_file(Arena *arena, const char *path);

// A word that changes when the file at `path` does: its size, times and inode.
const char *cache_stamp(Arena *arena, const char *path);

// Bytes that differ between any two builds of this program.
Text cache_build_id(void);

// Everything that humigrate keeps is in one of these subfolders. Any other is left alone.
typedef enum {
    CACHE_UNITS,           // header units, precompiled headers, modules, and results of --verify
    CACHE_WORK,            // a folder for each running job
    CACHE_REQUESTS,        // which unit an import has led to
    CACHE_VERDICTS,        // the results of trial compilations
    CACHE_REFUSALS,        // precompiled headers that a compiler has complained of
    CACHE_PEERS,           // a compilation database's commands, by their flags
    CACHE_PLANS,           // which headers a build precompiles
    CACHE_MANIFESTS,       // the strategy of each command
    CACHE_TALLIES,         // how each source's imports were served, for --stats
    CACHE_INCLUDE_INDEXES, // which files each source reads, for the hook
    CACHE_RULINGS,         // the results of the last --resolve in a project
    CACHE_COMPILERS,       // what compilers have said about themselves
    CACHE_NOTICES,         // notices that have been printed
    CACHE_LIBRARY,         // a header that stands in for the module std
    CACHE_MODULES,         // files that stand in for a project's modules
    CACHE_SECTION_COUNT,
} CacheSection;

// When an entry is removed. `humigrate cc --clear` removes all that no running job needs.
typedef enum {
    RETAIN_BY_SIZE,  // when the cache is too large, and no other has been unused for longer
    RETAIN_BY_AGE,   // when it is older than such an entry that has gone
    RETAIN_FOR_JOB,  // as by age, but even --clear leaves it for an hour
    RETAIN_FOR_GOOD, // never: such entries are small and few
} Retention;

Retention cache_retention(CacheSection section);
const char *cache_section(Arena *arena, const char *folder, CacheSection section);

// The file for `key` in one `section` of the cache, for this build alone. NULL when `folder` is.
const char *cache_path(Arena *arena, const char *folder, CacheSection section, Text key);

// False when the record is absent or damaged, or `path` is NULL. A NUL follows `content`.
bool cache_load(Text *content, Arena *arena, const char *path);

// Readers see the old record or the new one. A failure only costs time, so it is not reported.
void cache_store(Arena *arena, const char *path, Text content);

// Stores a file that another program reads, and that therefore has no digest in it.
void cache_store_plain(Arena *arena, const char *path, Text content);

// Waits for whoever else is making the record at `path`, which may be NULL. Never fails.
int cache_lock(Arena *arena, const char *path);
void cache_unlock(Arena *arena, const char *path, int lock);

// The mark of a folder that holds no sources and needs no backup.
#define CACHE_TAG_NAME "CACHEDIR.TAG"

// Makes a section that will hold copies of sources, with that mark: the cache may lie in a project.
void cache_make_section(Arena *arena, const char *path);
