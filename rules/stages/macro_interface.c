// The macros that a header takes in and gives out, for `explain`.
#include "rewrite/base/path.h"
#include "rules/stages/stages.h"

typedef struct {
    Worker *worker;
    const Unit *unit;
    Map listed;
} Lister;

static void add(MacroPlaceList *list, Lister *lister, const Symbol *name, File *file,
                uint32_t offset)
{
    const uintptr_t key[] = {(uintptr_t)list, (uintptr_t)name};
    if (name != file->outline.guard && name->word != WORD_DEFINED &&
        map_add(&lister->listed, &lister->worker->job, KEY_OF(key))) {
        vec_push(&lister->worker->arena, list,
                 (MacroPlace){name->name, place_of(lister->worker, file, offset)});
    }
}

// Lists the macros that a passage takes. A name in text counts if some source defines it.
static void add_inputs(MacroInterface *interface, Lister *lister, const Passage *passage,
                       const Map *outside)
{
    vec_each (read, &passage->reads) {
        bool is_open = !read->value &&
                       (read->kind == READ_TESTED || map_get(outside, POINTER_KEY(read->name)));
        if (is_open || (read->value && read->value->origin == ORIGIN_COMMAND_LINE)) {
            add(&interface->takes, lister, read->name, passage->file, read->offset);
        }
    }
}

static void add_outputs(MacroInterface *interface, Lister *lister)
{
    MacroList macros = {0};
    unit_add_definitions(&macros, &lister->worker->job, lister->unit);
    vec_each (macro, &macros) {
        if ((*macro)->origin == ORIGIN_PROJECT) {
            add(&interface->gives, lister, (*macro)->name, (*macro)->file, (*macro)->offset);
        }
        interface->system_macros += (*macro)->origin != ORIGIN_PROJECT;
    }

    Map own = {0};
    vec_each (passage, &lister->unit->translation.steps) {
        vec_each (write, &(*passage)->writes) {
            const Macro *macro = *write;
            bool is_lost = macro_is_defined(macro) ? !macro_name_is_importable(macro->name)
                                                   : macro->kind == MACRO_UNDEFINED &&
                                                         !map_get(&own, POINTER_KEY(macro->name));
            if (is_lost && macro->origin == ORIGIN_PROJECT) {
                add(&interface->loses, lister, macro->name, macro->file, macro->offset);
            }
            map_add(&own, &lister->worker->job, POINTER_KEY(macro->name));
        }
    }
}

// The first job that reads the header, or NULL. `outside` takes the macros that it reads there.
static const SourceJob *find_readers(Map *outside, const Task *task, const File *header)
{
    const SourceJob *first = NULL;
    for (unsigned thread = 0; thread < task->worker->engine->settings.threads; thread++) {
        vec_each (reading, &task->analysis->threads[thread].readings) {
            const SourceJob *job = &task->analysis->jobs[(*reading)->job];
            if ((*reading)->file != header) {
                continue;
            }
            if (!first || job < first) {
                first = job;
            }
            const Translation *textual =
                task_translate(task, job->source, job->setup, MODE_TEXTUAL);
            vec_each (passage, &textual->steps) {
                vec_each (read, &(*passage)->reads) {
                    if (macro_is_defined(read->value) && read->kind != READ_NAMED) {
                        map_add(outside, &task->worker->job, POINTER_KEY(read->name));
                    }
                }
            }
        }
    }
    return first;
}

MacroInterface analysis_macro_interface(Analysis *analysis, const char *name)
{
    Task task = analysis_task(analysis);
    Worker *worker = task.worker;
    const Found *found =
        search_source(worker, path_join(&worker->job, worker->engine->settings.root, name));
    Map outside = {0};
    const SourceJob *job = find_readers(&outside, &task, found->file);
    Lister lister = {
        worker, unit_for(worker, found, job ? job->setup : task_any_setup(&task), MODE_TEXTUAL)};

    MacroInterface interface = {0};
    vec_each (passage, &lister.unit->translation.steps) {
        if ((*passage)->in_tree) {
            add_inputs(&interface, &lister, *passage, &outside);
        }
    }
    add_outputs(&interface, &lister);
    vec_sort(&interface.takes, string_compare);
    vec_sort(&interface.gives, string_compare);
    vec_sort(&interface.loses, string_compare);
    worker_end_job(worker);
    return interface;
}
