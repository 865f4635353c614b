// Files that are not what the disk has: those of git's index, or of a rewrite that is not written.
#pragma once

#include "rewrite/base/error.h"

typedef enum {
    PRESENCE_ON_DISK, // whatever the disk has, or lacks
    PRESENCE_ABSENT,
    PRESENCE_REPLACED,
} Presence;

// Both functions take resolved paths, on any thread. `read` is file_read for a replaced file.
typedef struct {
    void *context;
    Presence (*find)(void *context, const char *path);
    int (*read)(Text *bytes, void *context, Arena *arena, const char *path, Error *error);
} Overlay;

// `overlay` may be NULL.
static inline Presence overlay_presence(const Overlay *overlay, const char *path)
{
    return overlay ? overlay->find(overlay->context, path) : PRESENCE_ON_DISK;
}
