#include "rules/state/history.h"

#include "rewrite/base/pointer_map.h"
#include "rewrite/pp/versions.h"

typedef struct Entry Entry;

struct Entry {
    FileList inputs;
    uint64_t circumstances;
    const void *answer;
    const Entry *older;
};

typedef _Atomic(const Entry *) History;

static History *history_of(Worker *worker, const HistoryKey *key)
{
    const void *words[] = {key->topic, key->source->file, key->source->folder, key->setup};
    History *history = shared_map_get(key->histories, KEY_OF(words));
    return history ? history
                   : shared_map_add(key->histories, &worker->arena, KEY_OF(words),
                                    arena_new(&worker->arena, History));
}

static uint64_t circumstances_of(const HistoryKey *key, const FileList *inputs)
{
    return key->circumstances ? key->circumstances(key->context, inputs) : 0;
}

const void *history_recall(Worker *worker, const HistoryKey *key)
{
    const Entry *entry = key->histories ? *history_of(worker, key) : NULL;
    for (; entry; entry = entry->older) {
        if (!vec_any(file, &entry->inputs, !file_is_shown(*file)) &&
            entry->circumstances == circumstances_of(key, &entry->inputs)) {
            return entry->answer;
        }
    }
    return NULL;
}

void history_add(Worker *worker, const HistoryKey *key, const FileList *inputs, const void *answer)
{
    FileList distinct = {0};
    PointerMap listed = pointer_map_new(&worker->job, 0);
    vec_each (file, inputs) {
        if ((*file)->in_tree && !pointer_map_has(&listed, *file)) {
            pointer_map_add(&listed, &worker->job, *file);
            vec_push(&worker->job, &distinct, *file);
        }
    }

    History *history = history_of(worker, key);
    Entry *entry = arena_new(&worker->arena, Entry);
    *entry = (Entry){.circumstances = circumstances_of(key, &distinct), answer, *history};
    vec_copy(&worker->arena, &entry->inputs, &distinct);
    while (!atomic_compare_exchange_weak(history, &entry->older, entry)) {
    }
}

const Setup *history_setup(Worker *worker, SharedMap *histories, const Command *command)
{
    const void *key[] = {command->directory, command->file, (const void *)command->arguments.items};
    const Setup *setup = histories ? shared_map_get(histories, KEY_OF(key)) : NULL;
    if (setup) {
        return setup;
    }

    Flags flags = flags_read(&worker->job, command);
    setup = flags.language == LANGUAGE_OTHER ? NULL : setup_for(worker, &flags);
    return histories && setup
               ? shared_map_add(histories, &worker->arena, KEY_OF(key), (void *)setup)
               : setup;
}

RuleMemory *history_rule_memory(Worker *worker, SharedMap *histories)
{
    RuleMemory *memory = histories ? shared_map_get(histories, POINTER_KEY(worker)) : NULL;
    if (memory) {
        return memory;
    }

    memory = arena_new(&worker->arena, RuleMemory);
    rule_memory_start(memory, worker);
    return histories ? shared_map_add(histories, &worker->arena, POINTER_KEY(worker), memory)
                     : memory;
}

static void add_own_files(FileList *inputs, Arena *arena, const Translation *translation)
{
    vec_each (inclusion, &translation->inclusions) {
        vec_push(arena, inputs, inclusion->file);
    }
}

void inputs_add_translation(FileList *inputs, Arena *arena, const Translation *translation)
{
    // A unit has no list of files, and a file that is only tested for has no inclusion.
    vec_append(arena, inputs, &translation->files);
    add_own_files(inputs, arena, translation);
    vec_each (unit, &translation->imported) {
        add_own_files(inputs, arena, &(*unit)->translation);
    }
}
