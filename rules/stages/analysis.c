// Runs the stages. One decision changes the next, because a kept include stands beside imports, so
// the planned program is rehearsed until no include is taken back. Includes are only ever taken
// back, so that ends.
#include "rules/analysis.h"

#include "rewrite/base/parallel.h"
#include "rules/stages/stages.h"

// Between two batches all threads stop, and units may be dropped.
enum { TASKS_PER_BATCH = 1024, LEAST_TASKS_PER_THREAD = 32 };

typedef struct {
    Analysis *analysis;
    const char *stage;
    size_t count;
    Task *task;
    void *context;
    size_t first;
    atomic_size_t done;
} Batch;

static void run_task(void *context, size_t index, unsigned thread)
{
    Batch *batch = context;
    const AnalysisInput *input = &batch->analysis->input;
    Worker *worker = &input->engine->workers[thread];
    batch->task(batch->analysis, worker, batch->first + index, batch->context);
    worker_end_job(worker);
    if (input->progress) {
        input->progress(input->progress_context, batch->stage, ++batch->done, batch->count);
    }
}

void analysis_for_each(Analysis *analysis, const char *stage, size_t count, Task *task,
                       void *context)
{
    Engine *engine = analysis->input.engine;
    size_t most = TASKS_PER_BATCH + ((size_t)LEAST_TASKS_PER_THREAD * engine->settings.threads);
    for (Batch batch = {analysis, stage, count, task, context}; batch.first < count;
         batch.first += most) {
        size_t left = count - batch.first;
        parallel_for(left < most ? left : most, engine->settings.threads, run_task, &batch);
        engine_trim(engine);
    }
}

Judge analysis_judge(Analysis *analysis, Worker *worker, const Translation *pasted)
{
    Desk *desk = analysis_desk(analysis, worker);
    return (Judge){.worker = worker,
                   .arena = &worker->job,
                   .policy = analysis->input.policy,
                   .pasted = pasted,
                   .baseline = {pasted, &worker->job},
                   .source_names = &desk->source_names,
                   .unit_names = &desk->unit_names,
                   .indexes = &desk->indexes,
                   .decisions = &desk->decisions,
                   .self_containment = pointer_map_new(&worker->job, 0)};
}

const Setup *analysis_any_setup(Analysis *analysis, Worker *worker)
{
    for (size_t job = 0; job < analysis->job_count; job++) {
        if (analysis->jobs[job].setup &&
            toolchain_has_modules(analysis->jobs[job].setup->toolchain)) {
            return analysis->jobs[job].setup;
        }
    }
    return setup_for(worker, &(Flags){.directory = worker->engine->settings.root,
                                      .language = LANGUAGE_CXX,
                                      .standard = "c++20"});
}

size_t analysis_rank(const Analysis *analysis, size_t job)
{
    return 1 + (analysis->round * analysis->job_count) + job;
}

static bool plan_departures_of(Analysis *analysis, FileRecord *record)
{
    File *file = record->file;
    size_t before = file->postponed_imports.count;
    file->postponed_imports.count = 0;
    vec_each (import, &record->imports) {
        if ((*import)->is_in_fragment && !(*import)->departure.hazard) {
            vec_push(&analysis->arena, &file->postponed_imports, (*import)->action->offset);
        }
    }
    return before != file->postponed_imports.count;
}

static void plan_file(Analysis *analysis, FileRecord *record)
{
    bool converts = policy_severity(analysis->input.policy, RULE_INCLUDE_TO_IMPORT, SEVERITY_FIX) !=
                        SEVERITY_OFF &&
                    !record->is_excluded && !record->is_malformed;
    const Action *declaration = record->declaration;
    bool changed = plan_departures_of(analysis, record);
    for (size_t index = 0; index < record->file->outline.directives.count; index++) {
        const Verdict *verdict = &record->verdicts[index];
        Plan plan = PLAN_INCLUDE;
        if (converts && verdict->action && !ledger_hazard(analysis, record, verdict)) {
            plan = declaration && verdict->action->offset < declaration->offset ? PLAN_IMPORT_LATER
                                                                                : PLAN_IMPORT;
        }
        changed |= record->file->states[index].plan != plan;
        record->file->states[index].plan = plan;
        if (plan != PLAN_INCLUDE) {
            verdict->header->is_imported = verdict->header->in_tree;
        }
    }
    if (changed) {
        analysis->changed_in_round = record->changed_in_round = analysis->round;
    }
}

static void for_each_record(Analysis *analysis, void (*visit)(Analysis *, FileRecord *))
{
    for (unsigned thread = 0; thread < analysis->input.engine->settings.threads; thread++) {
        vec_each (record, &analysis->desks[thread].records) {
            visit(analysis, *record);
        }
    }
}

static void clear_imported(Analysis *analysis, FileRecord *record)
{
    (void)analysis;
    record->was_imported = record->file->is_imported;
    record->file->is_imported = false;
}

static void note_lost_import(Analysis *analysis, FileRecord *record)
{
    if (record->was_imported && !record->file->is_imported) {
        record->changed_in_round = analysis->round;
    }
}

static void clear_additions(Analysis *analysis, FileRecord *record)
{
    (void)analysis;
    record->additions.count = 0;
}

// Units hold the plan that they were read with, and additions come from those units.
static void forget_last_round(Analysis *analysis)
{
    engine_forget_units(analysis->input.engine);
    for_each_record(analysis, clear_additions);
}

// Hands the verdicts to the preprocessor, and returns whether any has changed.
static bool update_plan(Analysis *analysis)
{
    analysis->round++;
    for_each_record(analysis, clear_imported);
    for_each_record(analysis, plan_file);
    for_each_record(analysis, note_lost_import);
    return analysis->changed_in_round == analysis->round;
}

bool analysis_settle(Analysis *analysis)
{
    bool has_changed = false;
    while (update_plan(analysis)) {
        has_changed = true;
        if (analysis->input.policy->rewrites_headers) {
            forget_last_round(analysis);
        }
        analysis_for_each(analysis, "checking macros", analysis->job_count, rehearse_source, NULL);
    }
    return has_changed;
}

Analysis *analysis_run(AnalysisInput input)
{
    Arena arena = {0};
    Analysis *analysis = arena_new(&arena, Analysis);
    analysis->input = input;
    analysis->job_count = input.commands->count;
    analysis->jobs = arena_array(&arena, Job, analysis->job_count);
    analysis->desks = arena_array(&arena, Desk, input.engine->settings.threads);
    analysis->arena = arena;
    shared_map_init(&analysis->reports);
    shared_map_init(&analysis->sightings);
    shared_map_init(&analysis->seen);
    pthread_mutex_init(&analysis->lock, NULL);
    for (size_t job = 0; job < analysis->job_count; job++) {
        analysis->jobs[job].command = &input.commands->items[job];
    }
    for (unsigned thread = 0; thread < input.engine->settings.threads; thread++) {
        Desk *desk = &analysis->desks[thread];
        desk->system_names.arena = desk->indexes.arena = &input.engine->workers[thread].arena;
        desk->source_names.system = desk->unit_names.system = &desk->system_names;
    }

    input.engine->wants_every_use = input.policy->rewrites_headers;
    size_t helpers = analysis->job_count < input.engine->settings.threads ? analysis->job_count : 0;
    analysis_for_each(analysis, "loading", input.selected->count, prepare_file, NULL);
    analysis_for_each(analysis, "reading", analysis->job_count + helpers, prepare_and_survey, NULL);
    if (input.policy->reverses) {
        return analysis;
    }

    survey_foreign_sources(analysis);
    analysis_for_each(analysis, "reading other files", input.selected->count, survey_unreached,
                      NULL);
    survey_import_graph(analysis);
    contagion_spread(analysis);
    input.engine->plans_headers = input.policy->rewrites_headers;
    analysis_settle(analysis);
    return analysis;
}

void analysis_free(Analysis *analysis)
{
    for (unsigned thread = 0; thread < analysis->input.engine->settings.threads; thread++) {
        arena_free(&analysis->desks[thread].source_names.arena);
        arena_free(&analysis->desks[thread].unit_names.arena);
    }
    Arena arena = analysis->arena;
    arena_free(&arena);
}
