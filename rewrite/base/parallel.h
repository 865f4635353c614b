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

// Starts a thread with all signals blocked, as Process.forwards_signals demands of other threads.
// Returns 0, or the number of the error.
int thread_start_without_signals(pthread_t *thread, void *(*function)(void *), void *context);
