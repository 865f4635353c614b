#include "repair/effects.h"

#include "rewrite/base/parallel.h"
#include "rewrite/pp/versions.h"
#include "rules/stages/stages.h"
#include "rules/state/history.h"

typedef struct {
    Arena *arena;
    const Run *run;
    const CommandList *commands;
    const Repairs *repairs;
    pthread_mutex_t lock; // for the arena and the effects
    Effects effects;
} Pass;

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

static bool has_effect(const Translation *translation, uint32_t first, uint32_t end)
{
    PassageList steps = {translation->steps.items + first, end - first};
    if (vec_any(step, &steps, (*step)->has_text || (*step)->has_pragma_once)) {
        return true;
    }
    vec_each (step, &steps) {
        const Extras *extras = (*step)->extras;
        if ((extras &&
             (extras->fault || extras->stateful.count > 0 ||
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

// Returns whether every added include is harmless here.
static bool check_includes(Pass *pass, const Translation *translation)
{
    bool is_harmless = true;
    vec_each (site, &translation->sites) {
        Repair *repair =
            site_is_include(site)
                ? repairs_origin_in(pass->repairs, site->file->name, site->action->offset).repair
                : NULL;
        if (repair && is_harmful(translation, site)) {
            is_harmless = false;
            pthread_mutex_lock(&pass->lock);
            if (!vec_contains(&pass->effects.harmful, repair)) {
                vec_push(pass->arena, &pass->effects.harmful, repair);
            }
            pthread_mutex_unlock(&pass->lock);
        }
    }
    return is_harmless;
}

static FileList *find_read_again(Worker *worker, const Translation *translation)
{
    FileList *files = arena_new(&worker->arena, FileList);
    Map seen = {0};
    vec_each (inclusion, &translation->inclusions) {
        if (!map_add(&seen, &worker->job, POINTER_KEY(inclusion->file)) &&
            has_effect(translation, inclusion->first_step, inclusion->end_step)) {
            vec_push(&worker->arena, files, inclusion->file);
        }
    }
    return files;
}

// Returns the headers that the source reads twice, to some effect.
static const FileList *check_source(Pass *pass, Worker *worker, const Found *source,
                                    const Setup *setup)
{
    static const char TOPIC[] = "effects";
    HistoryKey key = {pass->run->histories, TOPIC, source, setup};
    const FileList *read_again = history_recall(worker, &key);
    if (read_again) {
        return read_again;
    }

    const Translation *textual = translate(worker, source, setup, MODE_TEXTUAL);
    read_again = find_read_again(worker, textual);
    if (check_includes(pass, textual) && key.histories) {
        history_add(worker, &key, &textual->files, read_again);
    }
    return read_again;
}

static void check_command(void *context, size_t index, unsigned thread)
{
    Pass *pass = context;
    Worker *worker = &pass->run->engine->workers[thread];
    const Command *command = &pass->commands->items[index];
    const Found *source = search_source(worker, command->file);
    if (source->file) {
        const Setup *setup = history_setup(worker, pass->run->histories, command);
        setup = setup ? setup : approximate_setup(worker, command);
        const FileList *read_again = check_source(pass, worker, source, setup);
        pthread_mutex_lock(&pass->lock);
        vec_each (file, read_again) {
            map_add(&pass->effects.read_again, pass->arena, text_of((*file)->name));
        }
        pthread_mutex_unlock(&pass->lock);
    }
    worker_end_job(worker);
}

Effects find_effects(Arena *arena, const Run *run, const CommandList *commands,
                     const Repairs *repairs)
{
    Pass pass = {arena, run, commands, repairs, PTHREAD_MUTEX_INITIALIZER};
    parallel_for(commands->count, run->engine->settings.threads, check_command, &pass);
    return pass.effects;
}
