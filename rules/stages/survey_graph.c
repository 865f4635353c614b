// What only all imports together show: cycles, and the macros that named modules hold back.
#include "rewrite/toolchain/standard_library.h"
#include "rules/module_units/module_macros.h"
#include "rules/stages/stages.h"

void survey_add_to_graph(const Task *task, const Translation *written, const Translation *textual,
                         const Site *site)
{
    Analysis *analysis = task->analysis;
    Arena *arena = &task->worker->arena;
    const Action *action = site->action;
    const Action *declaration = translation_declaration(written);
    File *unit = written->main_file;
    const uintptr_t key[] = {(uintptr_t)unit, (uintptr_t)site->file, action->offset};
    if (!state_is_new(task, KEY_OF(key))) {
        return;
    }

    pthread_mutex_lock(&analysis->lock);
    if (action_provides_module(action) && textual) {
        Provider provider = {module_name(arena, action, NULL), unit, action->offset,
                             action->is_exported};
        vec_copy(arena, &provider.steps, &textual->steps);
        vec_push(arena, &analysis->graph.providers, provider);
    } else if (action->kind == ACTION_IMPORT_MODULE || site_header(site)) {
        vec_push(arena, &analysis->graph.edges,
                 (ImportEdge){unit, site->file, action->offset, site_header(site),
                              site->found ? NULL : module_name(arena, action, declaration),
                              action->is_exported});
    }
    pthread_mutex_unlock(&analysis->lock);
}

static void survey_module_macros(Task *task)
{
    const SourceJob *job = task_take_job(task, task->index);
    if (job->imports_modules) {
        RuleContext context = task_rule_context(task, job_translate(task, job, MODE_TEXTUAL));
        const Translation *written = job_translate(task, job, MODE_WRITTEN);
        state_diagnose_errors(
            task, check_module_macros(&context, written, &task->analysis->graph, task->context));
    }
}

void survey_import_graph(Analysis *analysis)
{
    Task task = analysis_task(analysis);
    state_diagnose_errors(&task, check_import_graph(&task.worker->job, &analysis->graph));
    worker_end_job(task.worker);

    Map library_macros = {0};
    library_index_macros(&library_macros, &analysis->arena);
    analysis_for_each(analysis, "checking modules", analysis->job_count, survey_module_macros,
                      &library_macros);
}
