// Files that are worth keeping between runs, and that can always be made again.
#pragma once

#include "rewrite/base/text.h"

// $HUMIGRATE_CACHE_DIR, or "humigrate" in $XDG_CACHE_HOME or ~/.cache. NULL when there is no home.
const char *cache_folder(Arena *arena);

// 32 hexadecimal digits that stand for `content`.
const char *cache_digest(Arena *arena, Text content);

// The same for a file's. NULL when it cannot be read.
const char *cache_digest_file(Arena *arena, const char *path);

// A word that changes when the file at `path` does: its size, times and inode.
const char *cache_stamp(Arena *arena, const char *path);

// Bytes that differ between any two builds of this program.
Text cache_build_id(void);

// The file for `key` in one `section` of the cache, for this build alone. NULL when `folder` is.
const char *cache_path(Arena *arena, const char *folder, const char *section, Text key);

// False when the record is absent or damaged, or `path` is NULL. A NUL follows `content`.
bool cache_load(Text *content, Arena *arena, const char *path);

// Readers see the old record or the new one. A failure only costs time, so it is not reported.
void cache_store(Arena *arena, const char *path, Text content);

// The same for a file that another program reads, and that is therefore no record.
void cache_store_plain(Arena *arena, const char *path, Text content);

// Waits for whoever else is making the record at `path`, which may be NULL. A failure only costs
// time.
int cache_lock(Arena *arena, const char *path);
void cache_unlock(Arena *arena, const char *path, int lock);

// The mark of a folder that holds no sources and needs no backup.
#define CACHE_TAG_NAME "CACHEDIR.TAG"

// Makes a section that will hold copies of sources, with that mark: the cache may lie in a project.
void cache_make_section(Arena *arena, const char *path);
