// The one way that work is spread over threads.
#pragma once

#include <pthread.h>
#include <stddef.h>

// `worker` is below the number of threads, and no two calls with the same one overlap.
typedef void ParallelTask(void *context, size_t index, unsigned worker);

// Calls `task` for each index below `count`, on at most `threads` threads, and waits for all.
void parallel_for(size_t count, unsigned threads, ParallelTask *task, void *context);

// The number of processors that this process may use.
unsigned parallel_processors(void);

// For a thread beside one that waits for a child and forwards signals. Returns as pthread_create.
int thread_start_without_signals(pthread_t *thread, void *(*function)(void *), void *context);
