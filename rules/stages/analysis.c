// Runs the stages. One decision changes the next, because a kept include stands beside imports, so
// the planned program is simulated until no include is taken back. Includes are only ever taken
// back, so that ends.
#include "rules/analysis.h"

#include "rules/stages/stages.h"
#include "rules/state/history.h"

// Starts a round, if the hazards have changed the plan. Returns whether they have.
static bool start_round(Analysis *analysis)
{
    Simulation *simulation = &analysis->simulation;
    Plan *plan = plan_draw(analysis);
    if (simulation->round++ == 0) {
        analysis->candidate_count = plan->count;
    }
    if (plan->count == simulation->plan->count) {
        plan_free(plan);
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
        plan_free(analysis->simulation.previous);
    }
    gather_additions(analysis);
    return has_changed;
}

static Analysis *analysis_new(AnalysisInput input)
{
    Arena arena = {0};
    size_t count = input.commands->count;
    Analysis *analysis = arena_new(&arena, Analysis);
    analysis->input = input;
    analysis->job_count = count;
    analysis->jobs = arena_array(&arena, SourceJob, count);
    analysis->threads = arena_array(&arena, ThreadState, input.engine->settings.threads);
    analysis->simulation.jobs = arena_array(&arena, Simulated, count);
    analysis->arena = arena;
    SharedMap *maps[] = {&analysis->files, &analysis->diagnostics, &analysis->seen,
                         &analysis->forms, &analysis->readings,    &analysis->simulation.units};
    for (size_t index = 0; index < COUNT_OF(maps); index++) {
        shared_map_init(maps[index]);
    }
    pthread_mutex_init(&analysis->lock, NULL);
    for (size_t job = 0; job < count; job++) {
        analysis->jobs[job].command = &input.commands->items[job];
    }
    for (unsigned thread = 0; thread < input.engine->settings.threads; thread++) {
        analysis->threads[thread].rule_memory =
            history_rule_memory(&input.engine->workers[thread], input.histories);
        analysis->threads[thread].rule_memory->contacts =
            analysis->threads[0].rule_memory->contacts;
    }
    analysis->simulation.plan = plan_draw(analysis);
    return analysis;
}

Analysis *analysis_survey(AnalysisInput input)
{
    Analysis *analysis = analysis_new(input);
    size_t helpers = analysis->job_count < input.engine->settings.threads ? analysis->job_count : 0;
    bool is_first = !input.histories || input.engine->system_passage_count == 0;
    if (is_first) {
        analysis_for_each(analysis, "loading", input.selected->count, prepare_file, NULL);
    } else {
        analysis->jobs_asked = analysis->job_count;
    }
    if (input.all_commands && input.all_commands->count > 0) {
        analysis->modules = module_builds(input.engine->workers, input.policy, input.all_commands);
    }
    analysis_for_each(analysis, "reading", analysis->job_count + helpers, prepare_and_survey, NULL);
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
    if (analysis->simulation.round > 0) {
        return analysis->candidate_count;
    }
    Plan *plan = plan_draw(analysis);
    size_t count = plan->count;
    plan_free(plan);
    return count;
}

size_t analysis_effort(const Analysis *analysis)
{
    return analysis->tokens_surveyed;
}

void analysis_take_footprints(AnalysisInput input, SourceReadsTaker *take, void *context)
{
    Analysis *analysis = analysis_new(input);
    size_t helpers = analysis->job_count < input.engine->settings.threads ? analysis->job_count : 0;
    analysis_for_each(analysis, "loading", input.selected->count, prepare_file, NULL);
    analysis_for_each(analysis, "finding what each source reads", analysis->job_count + helpers,
                      survey_footprint, &(SourceReadsReceiver){take, context});
    analysis_free(analysis);
}

void analysis_free(Analysis *analysis)
{
    for (unsigned thread = 0; thread < analysis->input.engine->settings.threads; thread++) {
        rule_memory_free(analysis->threads[thread].rule_memory);
    }
    plan_free(analysis->simulation.plan);
    Arena arena = analysis->arena;
    arena_free(&arena);
}
