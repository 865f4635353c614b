#include "rules/run/run.h"

#include "rewrite/pp/versions.h"

// Kept whole, units would be over a third of a large run's memory.
enum { SPARE_MEMORY = 128 << 20 };

// How far past twice its first size a shared engine may grow.
enum { MOST_GROWTH = 512 << 20 };

// One command's -finput-charset holds for the tree, because a header is read once for all.
static DoubleByte find_code_page(const Run *run)
{
    vec_each (command, &run->commands) {
        if (vec_any(word, &command->arguments, strstr(*word, "-finput-charset="))) {
            return double_byte_of(flags_read(run->settings->tree->arena, command).charset);
        }
    }
    return DOUBLE_BYTE_NONE;
}

Engine *run_new_engine(const Run *run, ReadingDepth depth, const Overlay *overlay)
{
    return engine_new((EngineSettings){
        .root = run->settings->tree->root,
        .overlay = overlay,
        .logs_paths = run->logs_paths,
        .shows_library = depth == READ_EVERYTHING,
        .judges_third_party = run->settings->policy->judges_third_party,
        .depth = depth,
        .threads = run->settings->threads,
        .spare_memory = SPARE_MEMORY,
        .toolchains = run->settings->toolchains,
        .inferred_files = run->databases.count > 0 ? NULL : &run->files.all,
        .double_byte = find_code_page(run),
    });
}

int run_start(Run *run, ReadingDepth depth, const Overlay *overlay, Error *error)
{
    if (run_read_commands(run, error) != 0) {
        return -1;
    }
    run->engine = run_new_engine(run, depth, overlay);
    return 0;
}

void run_expect_more(Run *run)
{
    if (!run->histories) {
        run->histories = arena_new(run->settings->tree->arena, SharedMap);
    }
}

// What an analysis has found lives as long as its engine, which therefore grows with each.
Run run_beside(Run *model, const RunSettings *settings, const ChangeList *changes)
{
    size_t size = engine_size(model->engine);
    if (model->memory_limit == 0 && model->engine->file_count > 0) {
        model->memory_limit = (2 * size) + MOST_GROWTH;
    }

    Run run = {settings, model->files, model->commands, model->databases, model->all_commands};
    run.borrows_engine = model->memory_limit == 0 || size < model->memory_limit;
    run.engine = run.borrows_engine ? model->engine : run_new_engine(model, READ_EVERYTHING, NULL);
    run.histories = run.borrows_engine ? model->histories : NULL;
    engine_remap_files(run.engine, changes);
    return run;
}

void run_survey(Run *run)
{
    if (run->analysis) {
        analysis_free(run->analysis);
    }
    const RunSettings *settings = run->settings;
    run->analysis = analysis_survey((AnalysisInput){
        run->engine, settings->policy, &run->commands, &run->files.selected, settings->progress,
        settings->tree->paths, run->histories, &run->all_commands});
}

int run_conclude(Outcome *outcome, Run *run, Error *error)
{
    const Policy *policy = run->settings->policy;
    analysis_settle(run->analysis);
    *outcome = analysis_outcome(run->analysis);

    // A pattern may have given up on some name.
    if (patterns_check(&policy->exclude, error) != 0 ||
        patterns_check(&policy->textual, error) != 0 ||
        patterns_check(&policy->importable, error) != 0) {
        return error_set(error, "%s: %s", policy->origin, error->message);
    }
    return patterns_check(&policy->only, error);
}

int run_analyse(Outcome *outcome, Run *run, Error *error)
{
    run_survey(run);
    return run_conclude(outcome, run, error);
}

void run_stop(Run *run)
{
    if (run->analysis) {
        analysis_free(run->analysis);
    }
    if (run->engine && !run->borrows_engine) {
        engine_free(run->engine);
    }
    *run = (Run){run->settings};
}
