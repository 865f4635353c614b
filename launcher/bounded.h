// Work that only saves time, and that reads other sources than the job's own. One of those may be
// huge, so it is done in a child process with a limit on memory, and its results go to the cache.
#pragma once

#include <stdbool.h>

// A source that is larger has little to gain, and is left to its own job.
enum { LARGEST_NEIGHBOUR = 1 << 20 };

// Sets that limit in the child, and silences it.
void bound_this_process(void);

// Whether a source is there, and is not that large.
bool is_modest_source(const char *path);
