// Spreads the survey over the threads, with extra work that changes no result and keeps them from
// waiting for a compiler or for each other.
#include "rules/stages/stages.h"

static void prepare_file(Task *task)
{
    const FileRecord *record =
        state_file_named(task, task->analysis->input.selected->items[task->index]);
    if (record) {
        questions_foresee(task->worker, record->file);
    }
}

// Asks each job's compiler early, or all threads would wait for one, and then for the next.
static void ask_compilers(const Task *task)
{
    Analysis *analysis = task->analysis;
    Worker *worker = task->worker;
    for (size_t job = analysis->jobs_asked++; job < analysis->job_count;
         job = analysis->jobs_asked++) {
        Flags flags = flags_read(&worker->job, analysis->jobs[job].command);
        if (flags.language != LANGUAGE_OTHER) {
            toolchains_prepare(worker->engine->settings.toolchains, &flags);
        }
        worker_end_job(worker);
    }
}

// Reads a source's headers from the last, for the thread that comes from the front. A hook often
// has only one source to judge, and most of its time goes to the standard library.
static void read_ahead(Worker *worker, const Command *command)
{
    Flags flags = flags_read(&worker->job, command);
    const Found *source = search_source(worker, command->file);
    if (!source->file || flags.language != LANGUAGE_CXX) {
        return;
    }

    const Setup *setup = setup_for(worker, &flags);
    PossibleIncludeList includes = includes_in_any_branch(worker, setup->search, source);
    for (size_t index = includes.count; index-- > 0;) {
        const PossibleInclude *include = &includes.items[index];
        if (include->found && include->found->file && include->directive->branch == NO_DIRECTIVE) {
            unit_for(worker, include->found, setup, MODE_TEXTUAL);
        }
    }
}

// The first source has the standard library to read, so the others ask the compilers meanwhile. An
// index past the jobs stands for a spare thread, which helps with one of them.
static void prepare_and_survey(Task *task)
{
    size_t count = task->analysis->job_count;
    if (task->index > 0) {
        ask_compilers(task);
    }
    if (task->index >= count) {
        read_ahead(task->worker, task->analysis->jobs[task->index - count].command);
    } else if (task->context) {
        survey_source_reads(task, task->context);
    } else {
        survey_source(task);
    }
}

void survey_sources(Analysis *analysis, const char *stage, SourceReadsReceiver *receiver)
{
    const AnalysisInput *input = &analysis->input;
    Engine *engine = input->engine;
    size_t count = analysis->job_count;
    bool is_first_analysis = !input->histories || engine->system_passage_count == 0;
    if (is_first_analysis) {
        analysis_for_each(analysis, "loading", input->selected->count, prepare_file, NULL);
    } else {
        analysis->jobs_asked = count;
    }
    if (input->all_commands && input->all_commands->count > 0) {
        analysis->modules = module_builds(engine->workers, input->policy, input->all_commands);
    }

    size_t helpers = count < engine->settings.threads ? count : 0;
    analysis_for_each(analysis, stage, count + helpers, prepare_and_survey, receiver);
}
