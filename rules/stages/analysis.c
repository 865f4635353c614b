// Runs the stages. One decision changes the next, because a kept include stands beside imports, so
// the planned program is simulated until no include is taken back. Includes are only ever taken
// back, so that ends.
#include "rules/module_import/module_import.h"
#include "rules/stages/stages.h"
#include "rules/state/history.h"

static void add_fix(Plan *plan, Fix fix)
{
    plan_add(plan, arena_copy(plan->arena, &fix, sizeof(fix)));
}

static void plan_file(Plan *plan, const Analysis *analysis, const FileRecord *record)
{
    File *file = record->file;
    vec_each (import, &record->imports) {
        if ((*import)->is_in_fragment && !(*import)->unmovable.hazard) {
            add_fix(plan, (Fix){FIX_MOVE, file, (*import)->action->offset});
        }
    }
    if (record->is_excluded || record->is_malformed) {
        return;
    }
    plan_replaceable_lines(plan, analysis, record);
    if (policy_is_off(analysis->input.policy, RULE_INCLUDE_TO_IMPORT)) {
        return;
    }

    const Action *declaration = record->declaration;
    for (size_t index = 0; index < file->outline.directives.count; index++) {
        const IncludeRecord *include = &record->includes[index];
        const Action *action = include->action;
        if (action && !include->library.header && !state_hazard(analysis, record, include)) {
            FixKind kind =
                declaration && action->offset < declaration->offset ? FIX_MOVE : FIX_CONVERT;
            add_fix(plan, (Fix){kind, file, action->offset, include->header,
                                .is_doubted = include->doubt.hazard != NULL});
        }
    }
}

// The fixes that no known hazard stands against, without their edits. Freeing the plan's arena
// frees the plan too.
static Plan *draw_plan(Analysis *analysis)
{
    Arena *arena = arena_new(&analysis->arena, Arena);
    Plan *plan = arena_new(arena, Plan);
    *plan = (Plan){arena, analysis->input.policy->rewrites_headers};
    vec_each (record, &analysis->records) {
        plan_file(plan, analysis, *record);
    }
    return plan;
}

// Starts a round, if the hazards have changed the plan. Returns whether they have.
static bool start_round(Analysis *analysis)
{
    Simulation *simulation = &analysis->simulation;
    Plan *plan = draw_plan(analysis);
    if (simulation->round++ == 0) {
        analysis->candidate_count = plan->count;
    }
    if (plan->count == simulation->plan->count) {
        arena_free(plan->arena);
        return false;
    }

    simulation->previous = simulation->plan;
    simulation->plan = plan;
    if (plan->changes_headers) {
        engine_forget_units(analysis->input.engine);
    }
    return true;
}

bool analysis_settle(Analysis *analysis)
{
    bool has_changed = false;
    while (!analysis->input.policy->reverses && start_round(analysis)) {
        has_changed = true;
        analysis_for_each(analysis, "checking macros", analysis->job_count, simulate_source, NULL);
        arena_free(analysis->simulation.previous->arena);
    }
    gather_added_imports(analysis);
    return has_changed;
}

static Analysis *analysis_new(AnalysisInput input)
{
    Arena arena = {0};
    Analysis *analysis = arena_new(&arena, Analysis);
    analysis->input = input;
    analysis->job_count = input.commands->count;
    analysis->jobs = arena_array(&arena, SourceJob, analysis->job_count);
    analysis->threads = arena_array(&arena, ThreadState, input.engine->settings.threads);
    analysis->arena = arena;
    pthread_mutex_init(&analysis->lock, NULL);
    for (size_t job = 0; job < analysis->job_count; job++) {
        analysis->jobs[job].command = &input.commands->items[job];
    }
    for (unsigned thread = 0; thread < input.engine->settings.threads; thread++) {
        RuleMemory *memory = history_rule_memory(&input.engine->workers[thread], input.histories);
        analysis->threads[thread].rule_memory = memory;
        memory->shared_memos = analysis->threads[0].rule_memory->shared_memos;
    }
    analysis->simulation.plan = draw_plan(analysis);
    return analysis;
}

Analysis *analysis_survey(AnalysisInput input)
{
    Analysis *analysis = analysis_new(input);
    survey_sources(analysis, "reading", NULL);
    if (input.policy->reverses) {
        return analysis;
    }

    survey_foreign_sources(analysis);
    analysis_for_each(analysis, "reading other files", input.selected->count, survey_unreached,
                      NULL);
    survey_import_graph(analysis);
    if (!input.policy->is_per_source) {
        contagion_spread(analysis);
    }
    return analysis;
}

size_t analysis_count_candidates(Analysis *analysis)
{
    if (analysis->simulation.round == 0) {
        Plan *plan = draw_plan(analysis);
        analysis->candidate_count = plan->count;
        arena_free(plan->arena);
    }
    return analysis->candidate_count;
}

const Command *analysis_module_command(const Analysis *analysis, const ModuleSpec *module,
                                       unsigned database)
{
    const ModuleBuild *build =
        vec_find(each, &analysis->modules, each->spec == module && each->database == database);
    return build ? &build->command : NULL;
}

size_t analysis_effort(const Analysis *analysis)
{
    return analysis->tokens_surveyed;
}

void analysis_take_source_reads(AnalysisInput input, SourceReadsTaker *take, void *context)
{
    Analysis *analysis = analysis_new(input);
    survey_sources(analysis, "finding what each source reads",
                   &(SourceReadsReceiver){take, context});
    analysis_free(analysis);
}

void analysis_free(Analysis *analysis)
{
    for (unsigned thread = 0; thread < analysis->input.engine->settings.threads; thread++) {
        rule_memory_free(analysis->threads[thread].rule_memory);
    }
    arena_free(analysis->simulation.plan->arena);
    Arena arena = analysis->arena;
    arena_free(&arena);
}
