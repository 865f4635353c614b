// Fills in a header's MacroInterface from its unit and from the sources that read it.
#include "rewrite/base/path.h"
#include "rules/stages/stages.h"

typedef struct {
    Worker *worker;
    const Unit *unit;
    Map listed;
    Map defined_outside; // the macros that the sources which read the header use
    MacroInterface interface;
} MacroLister;

static void add(MacroPlaceList *list, MacroLister *lister, const Symbol *name, File *file,
                uint32_t offset)
{
    const uintptr_t key[] = {(uintptr_t)list, (uintptr_t)name};
    if (name != file->outline.guard && name->word != WORD_DEFINED &&
        map_add(&lister->listed, &lister->worker->job, KEY_OF(key))) {
        vec_push(&lister->worker->arena, list,
                 (MacroPlace){name->name, place_of(lister->worker, file, offset)});
    }
}

// A name in plain text counts as taken only if some source defines it.
static void add_inputs(MacroLister *lister, const Passage *passage)
{
    vec_each (read, &passage->reads) {
        bool is_open = !read->value && (read->kind == READ_TESTED ||
                                        map_get(&lister->defined_outside, POINTER_KEY(read->name)));
        if (is_open || (read->value && read->value->origin == ORIGIN_COMMAND_LINE)) {
            add(&lister->interface.takes, lister, read->name, passage->file, read->offset);
        }
    }
}

static void add_outputs(MacroLister *lister)
{
    MacroInterface *interface = &lister->interface;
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

// Fills in `defined_outside`. Returns the setup of the first source that reads the header.
static const Setup *find_readers(MacroLister *lister, const Task *task, File *header)
{
    const SourceJob *first = NULL;
    const FileRecord *record = state_file(task, file_load(task->worker, header));
    vec_each (variant, &record->variants) {
        const SourceJob *job = &task->analysis->jobs[(*variant)->first_reader - 1];
        first = first ? MIN(first, job) : job;
        const Translation *textual = job_translate(task, job, MODE_TEXTUAL);
        vec_each (passage, &textual->steps) {
            vec_each (read, &(*passage)->reads) {
                if (macro_is_defined(read->value) && read->kind != READ_NAMED) {
                    map_add(&lister->defined_outside, &task->worker->job, POINTER_KEY(read->name));
                }
            }
        }
    }
    return first ? first->setup : task_any_setup(task);
}

MacroInterface analysis_macro_interface(Analysis *analysis, const char *name)
{
    Task task = analysis_task(analysis);
    Worker *worker = task.worker;
    const Found *found =
        search_source(worker, path_join(&worker->job, worker->engine->settings.root, name));
    MacroLister lister = {worker};
    lister.unit = unit_for(worker, found, find_readers(&lister, &task, found->file), MODE_TEXTUAL);
    vec_each (passage, &lister.unit->translation.steps) {
        if ((*passage)->in_tree) {
            add_inputs(&lister, *passage);
        }
    }
    add_outputs(&lister);
    vec_sort(&lister.interface.takes, string_compare);
    vec_sort(&lister.interface.gives, string_compare);
    vec_sort(&lister.interface.loses, string_compare);
    worker_end_job(worker);
    return lister.interface;
}
