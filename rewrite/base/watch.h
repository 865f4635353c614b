// What preprocessing found holds as long as every path that it looked at is as it was.
//
// Most of those paths are absent: a header is sought in each folder of the search path. So they are
// recorded by folder, and while that has its old stamp it has gained none of them.
#pragma once

#include "rewrite/base/map.h"
#include "rewrite/base/overlay.h"

#include <time.h>

typedef struct WatchedFolder WatchedFolder;

// Start one with its first three fields.
typedef struct {
    Arena *arena;
    struct timespec started; // before anything was read
    const Overlay *overlay;  // that may hide what the disk has, or NULL
    StringList found;
    StringList stamps;
    VEC(WatchedFolder *) folders;
    Map by_path;
    bool is_unsettled; // a file is too new to be known again by its stamp
} Watch;

// The stamp of a file, or NULL if it is that new.
const char *watch_stamp(const Watch *watch, const char *path);

void watch_add_found(Watch *watch, const StringList *paths);
void watch_add_absent(Watch *watch, const StringList *paths);

// Whether it counts on the absence of a path, or of a folder above it.
bool watch_expects_absent(const Watch *watch, const char *path);

void watch_write(Buffer *record, const Watch *watch);

// Takes those fields off the front of a record. Returns whether all is as it was; if not, neither
// the watch nor the record is of any more use.
bool watch_take(Watch *watch, Text *record);
