#include "repair/requests.h"

#include "rewrite/base/parallel.h"
#include "rules/stages/stages.h"
#include "rules/state/history.h"

typedef struct {
    Arena *arena;
    const Run *run;
    const CommandList *commands;
    const Repairs *repairs;
    pthread_mutex_t lock; // for the arena and `read_again`
    Map read_again;
} EffectSearch;

static bool changes_macro(const Translation *translation, const Symbol *name, uint32_t first,
                          uint32_t end)
{
    const Macro *before = translation_last_write(translation, name, first);
    const Macro *after = translation_last_write(translation, name, end);
    if (!macro_is_defined(before) || !macro_is_defined(after)) {
        return macro_is_defined(before) || after->kind != MACRO_UNDEFINED ||
               vec_any(given, &translation->setup->command_line, !before && (*given)->name == name);
    }
    return before->hash != after->hash;
}

// Whether the steps from `first` to `end` leave any trace in the translation.
static bool has_effect(const Translation *translation, uint32_t first, uint32_t end)
{
    PassageList steps = {translation->steps.items + first, end - first};
    if (vec_any(step, &steps, (*step)->has_text || (*step)->has_pragma_once)) {
        return true;
    }
    vec_each (step, &steps) {
        const Extras *extras = (*step)->extras;
        if ((extras &&
             (extras->fault.message || extras->stateful.count > 0 ||
              vec_any(pragma, &extras->pragmas, (*pragma)->family != FAMILY_SYSTEM_HEADER))) ||
            vec_any(action, &(*step)->actions, action->kind != ACTION_INCLUDE) ||
            vec_any(macro, &(*step)->writes,
                    changes_macro(translation, (*macro)->name, first, end))) {
            return true;
        }
    }
    return false;
}

static bool is_harmful(const Translation *translation, const Site *site)
{
    if (!site->found->file || site->scope) {
        return true;
    }
    for (int32_t index = site->inclusion; index != NO_INCLUSION;
         index = translation->inclusions.items[index].parent) {
        if (translation->inclusions.items[index].file == site->found->file) {
            return true;
        }
    }
    return site->end_fault > site->fault || has_effect(translation, site->step, site->end_step);
}

// Marks the harmful includes, and returns the headers that the source reads twice, to some effect.
static const FileList *check_source(const EffectSearch *search, Worker *worker, const Found *source,
                                    const Setup *setup)
{
    static const char TOPIC[] = "effects";
    HistoryKey key = {search->run->histories, TOPIC, source, setup};
    const FileList *remembered = history_recall(worker, &key);
    if (remembered) {
        return remembered;
    }

    const Translation *textual = translate(worker, source, setup, MODE_TEXTUAL);
    FileList *read_again = arena_new(&worker->arena, FileList);
    Map seen = {0};
    vec_each (inclusion, &textual->inclusions) {
        if (!map_add(&seen, &worker->job, POINTER_KEY(inclusion->file)) &&
            has_effect(textual, inclusion->first_step, inclusion->end_step)) {
            vec_push(&worker->arena, read_again, inclusion->file);
        }
    }

    bool is_harmless = true;
    vec_each (site, &textual->sites) {
        Repair *repair = repairs_at_site(search->repairs, site);
        if (repair && is_harmful(textual, site)) {
            repair->is_harmful = true;
            is_harmless = false;
        }
    }
    if (is_harmless && key.histories) {
        history_add(worker, &key, &textual->files, read_again);
    }
    return read_again;
}

static void check_command(void *context, size_t index, unsigned thread)
{
    EffectSearch *search = context;
    Worker *worker = &search->run->engine->workers[thread];
    const Command *command = &search->commands->items[index];
    const Found *source = search_source(worker, command->file);
    if (source->file) {
        const Setup *setup = history_setup(worker, search->run->histories, command);
        setup = setup ? setup : approximate_setup(worker, command);
        const FileList *read_again = check_source(search, worker, source, setup);
        pthread_mutex_lock(&search->lock);
        vec_each (file, read_again) {
            map_add(&search->read_again, search->arena, text_of((*file)->name));
        }
        pthread_mutex_unlock(&search->lock);
    }
    worker_end_job(worker);
}

Map find_effects(Arena *arena, const Run *run, const CommandList *commands, const Repairs *repairs)
{
    EffectSearch search = {arena, run, commands, repairs, PTHREAD_MUTEX_INITIALIZER};
    parallel_for(commands->count, run->engine->settings.threads, check_command, &search);
    return search.read_again;
}
