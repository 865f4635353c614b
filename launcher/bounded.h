// Work that only saves time, and that reads other sources than the job's own. One of those may be
// huge, so it is done in a child process with a limit on memory, and its results go to the cache.
#pragma once

#include <stdbool.h>

// Calls `work` in such a child, which prints nothing. Returns whether the work has come to its end.
bool bounded_call(void (*work)(void *context), void *context);

// Whether a source is there, and is small enough to be read by another source's job.
bool is_modest_source(const char *path);
