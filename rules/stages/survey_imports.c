// The imports that the code has already: where they stand, and what they depend on.
#include "rewrite/base/path.h"
#include "rules/form/form.h"
#include "rules/module/fragment.h"
#include "rules/stages/stages.h"

typedef struct {
    Analysis *analysis;
    Worker *worker;
    size_t rank;
} Survey;

static void report_error(const Survey *survey, Misplacement found)
{
    if (found.hazard) {
        ledger_report(survey->analysis, survey->worker, found.file,
                      (Report){.offset = found.offset, .severity = SEVERITY_ERROR}, found.hazard,
                      survey->rank);
    }
}

static void add_to_graph(const Survey *survey, const Translation *written, const Site *site)
{
    Analysis *analysis = survey->analysis;
    Arena *arena = &survey->worker->arena;
    const Action *action = site->action;
    const Action *declaration = written->declaration ? written->declaration->action : NULL;
    File *unit = written->entries.items[0].file;
    const uintptr_t key[] = {(uintptr_t)unit, (uintptr_t)site->file, action->offset};
    if (!ledger_is_new(analysis, survey->worker, KEY_OF(key))) {
        return;
    }

    pthread_mutex_lock(&analysis->lock);
    if (action->kind == ACTION_MODULE && (action->is_exported || action->partition)) {
        vec_push(arena, &analysis->graph.providers,
                 (Provider){unit, action->offset, module_name(arena, action, NULL),
                            action->is_exported});
    } else if (action->kind == ACTION_IMPORT_MODULE || (site->found && site->found->file)) {
        vec_push(arena, &analysis->graph.dependencies,
                 (Dependency){unit, site->file, action->offset,
                              site->found ? site->found->file : NULL,
                              site->found ? NULL : module_name(arena, action, declaration),
                              action->is_exported});
    }
    pthread_mutex_unlock(&analysis->lock);
}

static void note_straggler(const Survey *survey, const Translation *written, const Site *site)
{
    ledger_record(survey->analysis, survey->worker, site->file)->declaration =
        written->declaration->action;
    Hazard *hazard = check_can_leave(&survey->worker->job, written, site);
    Straggler *straggler = ledger_straggler(survey->analysis, survey->worker, site);
    if (hazard) {
        ledger_rule(survey->analysis, survey->worker, &straggler->ruling, hazard, survey->rank);
    }
}

// `may_be_imported` is false for a plain source, which can be in no cycle.
static void survey_sites(const Survey *survey, const Translation *written, bool may_be_imported)
{
    vec_each (site, &written->sites) {
        ActionKind kind = site->action->kind;
        bool is_import = kind == ACTION_IMPORT_HEADER || kind == ACTION_IMPORT_MODULE;
        if (is_import && site_is_in_fragment(written, site) && !site->scope) {
            note_straggler(survey, written, site);
        } else if (is_import) {
            report_error(survey, check_placement(&survey->worker->job, written, site));
        }
        if (may_be_imported && (is_import || kind == ACTION_MODULE)) {
            add_to_graph(survey, written, site);
        }
    }
}

// A unit is checked once, by whichever source comes to it first, so its rank is no source's.
static void survey_units(Analysis *analysis, Worker *worker, const Translation *written)
{
    Survey survey = {analysis, worker, 0};
    vec_each (unit, &written->imported) {
        if ((*unit)->translation.has_module_lines && !(*unit)->translation.declaration &&
            unit_claim(*unit)) {
            survey_sites(&survey, &(*unit)->translation, true);
        }
    }
}

void survey_imports(Analysis *analysis, Judge *judge, const Job *job, size_t rank)
{
    Worker *worker = judge->worker;
    const Translation *written = judge->pasted->has_header_imports
                                     ? translate(worker, job->source, job->setup, WORLD_WRITTEN)
                                     : judge->pasted;
    survey_sites(&(Survey){analysis, worker, rank}, written, written->declaration != NULL);
    survey_units(analysis, worker, written);
}

// The flags of the first C++20 source, or the plainest ones.
static const Setup *any_setup(Analysis *analysis, Worker *worker)
{
    for (size_t job = 0; job < analysis->job_count; job++) {
        if (analysis->jobs[job].setup && setup_has_modules(analysis->jobs[job].setup)) {
            return analysis->jobs[job].setup;
        }
    }
    return setup_for(worker, &(Flags){.directory = worker->engine->settings.root,
                                      .language = LANGUAGE_CXX,
                                      .standard = "c++20"});
}

// Only the file's own findings count: it may be for another platform, and so may what it includes.
void survey_unreached(Analysis *analysis, Worker *worker, size_t index, void *context)
{
    (void)context;
    arena_reset(&worker->scratch);
    const char *path = path_join(&worker->job, worker->engine->settings.root,
                                 analysis->input.selected->items[index]);
    File *file = file_find(worker, path);
    const FileRecord *record =
        file ? ledger_record(analysis, worker, file_load(worker, file)) : NULL;
    if (!record || record->is_reached || !record->is_selected || file->kind == FILE_C ||
        !(record->defines_import_macro || file_may_have_imports(file, &(SymbolList){0}))) {
        return;
    }

    const Found *found = search_source(worker, path);
    const Setup *setup = any_setup(analysis, worker);
    const Translation *pasted = translate(worker, found, setup, WORLD_PASTED);
    survey_forms(analysis, worker, pasted, 1, 0);
    if (pasted->has_module_lines && file->kind != FILE_FRAGMENT) {
        const Translation *written = translate(worker, found, setup, WORLD_WRITTEN);
        survey_sites(&(Survey){analysis, worker, 0}, written, true);
        survey_units(analysis, worker, written);
    }
}

void survey_import_graph(Analysis *analysis)
{
    Worker *worker = &analysis->input.engine->workers[0];
    MisplacementList found = check_import_graph(&worker->job, &analysis->graph);
    vec_each (each, &found) {
        report_error(&(Survey){analysis, worker, 0}, *each);
    }
    worker_end_job(worker);
}
