// The callback by which long work says how far it has come.
#pragma once

#include <stddef.h>

// Any thread may call `show`. A zeroed Progress shows nothing.
typedef struct {
    void (*show)(void *context, const char *stage, size_t done, size_t total);
    void *context;
} Progress;

static inline void progress_tell(Progress progress, const char *stage, size_t done, size_t total)
{
    if (progress.show) {
        progress.show(progress.context, stage, done, total);
    }
}
