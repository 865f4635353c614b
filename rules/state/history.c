#include "rules/state/history.h"

#include "rewrite/base/pointer_map.h"
#include "rewrite/pp/unit.h"
#include "rewrite/pp/versions.h"

typedef struct Entry Entry;

struct Entry {
    FileList inputs;
    uint64_t circumstances;
    const void *answer;
    const Entry *older;
};

typedef _Atomic(const Entry *) History;

static History *history_of(Worker *worker, const Question *question)
{
    const void *key[] = {question->topic, question->source->file, question->source->folder,
                         question->setup};
    History *history = shared_map_get(question->histories, KEY_OF(key));
    return history ? history
                   : shared_map_add(question->histories, &worker->arena, KEY_OF(key),
                                    arena_new(&worker->arena, History));
}

static uint64_t circumstances_of(const Question *question, const FileList *inputs)
{
    return question->circumstances ? question->circumstances(question->context, inputs) : 0;
}

const void *history_recall(Worker *worker, const Question *question)
{
    const Entry *entry = question->histories ? *history_of(worker, question) : NULL;
    for (; entry; entry = entry->older) {
        if (!vec_any(file, &entry->inputs, !file_is_shown(*file)) &&
            entry->circumstances == circumstances_of(question, &entry->inputs)) {
            return entry->answer;
        }
    }
    return NULL;
}

void history_add(Worker *worker, const Question *question, const FileList *inputs,
                 const void *answer)
{
    FileList distinct = {0};
    PointerMap listed = pointer_map_new(&worker->job, 0);
    vec_each (file, inputs) {
        if ((*file)->in_tree && !pointer_map_find(&listed, *file)->key) {
            pointer_map_add(&listed, &worker->job, *file);
            vec_push(&worker->job, &distinct, *file);
        }
    }

    History *history = history_of(worker, question);
    Entry *entry = arena_new(&worker->arena, Entry);
    *entry = (Entry){.circumstances = circumstances_of(question, &distinct), answer, *history};
    vec_copy(&worker->arena, &entry->inputs, &distinct);
    while (!atomic_compare_exchange_weak(history, &entry->older, entry)) {
    }
}

static void add_own_files(FileList *inputs, Arena *arena, const Translation *translation)
{
    vec_each (inclusion, &translation->inclusions) {
        vec_push(arena, inputs, inclusion->file);
    }
}

void inputs_add_translation(FileList *inputs, Arena *arena, const Translation *translation)
{
    vec_append(arena, inputs, &translation->files);
    vec_each (unit, &translation->imported) {
        add_own_files(inputs, arena, &(*unit)->translation);
    }
}
