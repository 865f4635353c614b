// Decides whether something in the cache is still fresh. It is, as long as every path that was
// looked at to make it is as it was.
//
// Most of those paths are absent: a header is sought in each folder of the search path. So they are
// recorded by folder, and a folder that has its old stamp has gained none of them.
#pragma once

#include "rewrite/base/fields.h"
#include "rewrite/base/map.h"
#include "rewrite/base/overlay.h"

#include <time.h>

typedef struct {
    const char *path;
    const char *stamp; // see cache_stamp
    const char *digest;
} WatchedFile;

typedef struct WatchedFolder WatchedFolder;

// Start one with its arena, and as many of the next three fields as it needs.
typedef struct {
    Arena *arena;
    struct timespec started; // before anything was read; no stamp from after that is trusted
    const Overlay *overlay;  // may hide what the disk has

    // If this is set, a file with a new stamp is unchanged as long as it has its old digest.
    const char *(*digest)(Arena *arena, const char *path);

    VEC(WatchedFile) files;
    VEC(WatchedFolder *) folders;
    Map by_path;
    bool is_unsettled;   // a file was too new to be known again by its stamp
    bool has_new_stamps; // writing the watch again would spare the next reader some digests
} Watch;

// The stamp of a file, or NULL if the file is too new to be known again by it.
const char *watch_stamp(const Watch *watch, const char *path);

void watch_add_found(Watch *watch, const StringList *paths);
void watch_add_absent(Watch *watch, const StringList *paths);

// Whether the watch counts on the absence of a path, or of a folder above it.
bool watch_expects_absent(const Watch *watch, const char *path);

void watch_write(Buffer *record, const Watch *watch);

// Takes what watch_write wrote off the front of a record.
void watch_read(Watch *watch, Text *record);

// Whether a file, or every path of a watch that has been read, is as it was.
bool watch_file_holds(Watch *watch, WatchedFile *file);
bool watch_holds(Watch *watch);

// Reads a watch, and returns whether it holds.
bool watch_take(Watch *watch, Text *record);

// Loads a record that starts with a watch, and gives the rest. False unless it is there and fresh.
bool watch_load(Text *rest, Watch *watch, const char *path);

// Stores the watch and then `rest`, as the record that watch_load reads.
void watch_store(const Watch *watch, const char *path, Text rest);
