#include "rewrite/base/parallel.h"

#include "rewrite/base/arena.h"

#include <sched.h>
#include <signal.h>
#include <stdatomic.h>

// Room for the deepest nesting that the preprocessor allows, under a sanitizer too.
enum { STACK_SIZE = 8 << 20 };

typedef struct {
    ParallelTask *task;
    void *context;
    size_t count;
    atomic_size_t next;
    atomic_uint started; // the threads that have taken a worker's number
} TaskQueue;

static void *run_tasks(void *argument)
{
    TaskQueue *queue = argument;
    unsigned worker = queue->started++;
    for (size_t index = queue->next++; index < queue->count; index = queue->next++) {
        queue->task(queue->context, index, worker);
    }
    return NULL;
}

void parallel_for(size_t count, unsigned threads, ParallelTask *task, void *context)
{
    TaskQueue queue = {.task = task, .context = context, .count = count};
    SCOPED_ARENA arena = {0};
    pthread_t *others = arena_array(&arena, pthread_t, threads);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_SIZE);

    // A thread that cannot be started only makes the work slower.
    unsigned created = 0;
    while (created + 1 < MIN(threads, count) &&
           pthread_create(&others[created], &attributes, run_tasks, &queue) == 0) {
        created++;
    }

    run_tasks(&queue);
    for (unsigned index = 0; index < created; index++) {
        pthread_join(others[index], NULL);
    }
    pthread_attr_destroy(&attributes);
}

unsigned parallel_processors(void)
{
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof(allowed), &allowed) == 0 ? (unsigned)CPU_COUNT(&allowed) : 1;
}

int thread_start_without_signals(pthread_t *thread, void *(*function)(void *), void *context)
{
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    int failure = pthread_create(thread, NULL, function, context);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return failure;
}
