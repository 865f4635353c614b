#include "rules/state/history.h"

#include "rewrite/pp/versions.h"

typedef struct HistoryEntry HistoryEntry;

struct HistoryEntry {
    FileList inputs;
    uint64_t circumstances;
    const void *answer;
    const HistoryEntry *older;
};

typedef _Atomic(const HistoryEntry *) History;

static History *history_of(Worker *worker, const HistoryKey *key)
{
    const void *words[] = {key->topic, key->source->file, key->source->folder, key->setup};
    History *history = shared_map_get(key->histories, KEY_OF(words));
    return history ? history
                   : shared_map_add(key->histories, &worker->arena, KEY_OF(words),
                                    arena_new(&worker->arena, History));
}

// A digest of what an answer depends on besides the text of its inputs.
static uint64_t circumstances_of(const HistoryKey *key, const FileList *inputs)
{
    const char *mended = key->policy ? key->policy->mended : NULL;
    bool has_mended = mended && vec_any(file, inputs, string_equal((*file)->name, mended));
    uint64_t digest = has_mended ? text_hash(text_of(mended)) : 0;
    if (!key->policy || !key->plan) {
        return digest;
    }

    digest = hash_combine(digest, key->policy->is_per_source);
    vec_each (file, inputs) {
        const FilePlan *of_file = plan_for(key->plan, *file);
        digest = hash_combine(digest + 1, of_file->is_imported);
        vec_each (fix, &of_file->fixes) {
            digest = hash_combine(digest, (*fix)->offset + 2);
        }
    }
    return digest;
}

const void *history_recall(Worker *worker, const HistoryKey *key)
{
    const HistoryEntry *entry = key->histories ? *history_of(worker, key) : NULL;
    for (; entry; entry = entry->older) {
        if (!vec_any(file, &entry->inputs, !file_is_current(*file)) &&
            entry->circumstances == circumstances_of(key, &entry->inputs)) {
            return entry->answer;
        }
    }
    return NULL;
}

void history_add(Worker *worker, const HistoryKey *key, const FileList *inputs, const void *answer)
{
    FileList distinct = {0};
    PointerMap listed = {0};
    vec_each (file, inputs) {
        if ((*file)->in_tree && !pointer_map_has(&listed, *file)) {
            pointer_map_add(&listed, &worker->job, *file);
            vec_push(&worker->job, &distinct, *file);
        }
    }

    History *history = history_of(worker, key);
    HistoryEntry *entry = arena_new(&worker->arena, HistoryEntry);
    *entry = (HistoryEntry){.circumstances = circumstances_of(key, &distinct), answer, *history};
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
