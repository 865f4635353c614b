// What only all imports together show: cycles, and the macros that named modules hold back.
#include "rewrite/project/library.h"
#include "rules/module/module_macros.h"
#include "rules/stages/stages.h"

void survey_add_to_graph(Analysis *analysis, Worker *worker, const Translation *written,
                         const Translation *pasted, const Site *site)
{
    Arena *arena = &worker->arena;
    const Action *action = site->action;
    const Action *declaration = translation_declaration(written);
    File *unit = written->entries.items[0].file;
    const uintptr_t key[] = {(uintptr_t)unit, (uintptr_t)site->file, action->offset};
    if (!ledger_is_new(analysis, worker, KEY_OF(key))) {
        return;
    }

    pthread_mutex_lock(&analysis->lock);
    if (action_provides_module(action) && pasted) {
        Provider provider = {unit, action->offset, module_name(arena, action, NULL),
                             action->is_exported};
        vec_copy(arena, &provider.steps, &pasted->steps);
        vec_push(arena, &analysis->graph.providers, provider);
    } else if (action->kind == ACTION_IMPORT_MODULE || (site->found && site->found->file)) {
        vec_push(arena, &analysis->graph.dependencies,
                 (Dependency){unit, site->file, action->offset,
                              site->found ? site->found->file : NULL,
                              site->found ? NULL : module_name(arena, action, declaration),
                              action->is_exported});
    }
    pthread_mutex_unlock(&analysis->lock);
}

static void survey_module_macros(Analysis *analysis, Worker *worker, size_t index,
                                 void *library_macros)
{
    const Job *job = &analysis->jobs[index];
    if (job->imports_modules) {
        Judge judge = analysis_judge(analysis, worker,
                                     translate(worker, job->source, job->setup, WORLD_PASTED));
        const Translation *written = translate(worker, job->source, job->setup, WORLD_WRITTEN);
        ledger_report_errors(analysis, worker,
                             check_module_macros(&judge, written, &analysis->graph, library_macros),
                             analysis_rank(analysis, index));
    }
}

void survey_import_graph(Analysis *analysis)
{
    Worker *worker = &analysis->input.engine->workers[0];
    ledger_report_errors(analysis, worker, check_import_graph(&worker->job, &analysis->graph), 0);
    worker_end_job(worker);

    Map library_macros = {0};
    library_index_macros(&library_macros, &analysis->arena);
    analysis_for_each(analysis, "checking modules", analysis->job_count, survey_module_macros,
                      &library_macros);
}
