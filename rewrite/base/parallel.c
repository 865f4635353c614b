#include "rewrite/base/parallel.h"

#include "rewrite/base/arena.h"

#include <pthread.h>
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
} Queue;

typedef struct {
    Queue *queue;
    unsigned number;
    pthread_t thread;
} Thread;

static void *drain(void *argument)
{
    const Thread *thread = argument;
    Queue *queue = thread->queue;
    for (size_t index = queue->next++; index < queue->count; index = queue->next++) {
        queue->task(queue->context, index, thread->number);
    }
    return NULL;
}

void parallel_for(size_t count, unsigned threads, ParallelTask *task, void *context)
{
    Queue queue = {.task = task, .context = context, .count = count};
    Arena arena = {0};
    Thread *others = arena_array(&arena, Thread, threads);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_SIZE);

    // A thread that cannot be started only makes the work slower.
    unsigned started = 0;
    while (started + 1 < threads && started + 1 < count) {
        Thread *other = &others[started];
        *other = (Thread){.queue = &queue, .number = started + 1};
        if (pthread_create(&other->thread, &attributes, drain, other) != 0) {
            break;
        }
        started++;
    }

    drain(&(Thread){.queue = &queue});
    for (unsigned index = 0; index < started; index++) {
        pthread_join(others[index].thread, NULL);
    }
    pthread_attr_destroy(&attributes);
    arena_free(&arena);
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
