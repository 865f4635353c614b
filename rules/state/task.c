#include "rules/state/task.h"

#include "rewrite/base/parallel.h"

// Between two batches of tasks all threads stop, and units may be dropped.
enum { TASKS_PER_BATCH = 1024, LEAST_TASKS_PER_THREAD = 32 };

typedef struct {
    Analysis *analysis;
    const char *name;
    size_t count;
    TaskFunction *function;
    void *context;
    size_t first; // the first task of the present batch
    atomic_size_t done;
} StageRun;

static void run_task(void *context, size_t index, unsigned thread)
{
    StageRun *stage = context;
    const AnalysisInput *input = &stage->analysis->input;
    Worker *worker = &input->engine->workers[thread];
    stage->function(&(Task){stage->analysis, worker, stage->first + index, stage->context});
    worker_end_job(worker);
    progress_tell(input->progress, stage->name, ++stage->done, stage->count);
}

void analysis_for_each(Analysis *analysis, const char *stage, size_t count, TaskFunction *function,
                       void *context)
{
    Engine *engine = analysis->input.engine;
    size_t most = TASKS_PER_BATCH + ((size_t)LEAST_TASKS_PER_THREAD * engine->settings.threads);
    for (StageRun run = {analysis, stage, count, function, context}; run.first < count;
         run.first += most) {
        parallel_for(MIN(count - run.first, most), engine->settings.threads, run_task, &run);
        engine_trim(engine);
    }
}

Task analysis_task(Analysis *analysis)
{
    return (Task){analysis, analysis->input.engine->workers};
}

SourceJob *task_take_job(Task *task, size_t job)
{
    task->rank = 1 + (task->analysis->simulation.round * task->analysis->job_count) + job;
    return &task->analysis->jobs[job];
}

const Translation *task_translate(const Task *task, const Found *source, const Setup *setup,
                                  ReadingMode mode)
{
    mode.keeps_every_use = task->analysis->input.policy->rewrites_headers;
    return translate(task->worker, source, setup, mode);
}

const Translation *job_translate(const Task *task, const SourceJob *job, ReadingMode mode)
{
    return task_translate(task, job->source, job->setup, mode);
}

RuleContext task_rule_context(const Task *task, const Translation *textual)
{
    const AnalysisInput *input = &task->analysis->input;
    RuleContext context =
        rule_context_new(task->worker, task_thread(task)->rule_memory, input->policy, textual);
    context.commands = input->commands;
    return context;
}

const Setup *task_any_setup(const Task *task)
{
    for (size_t job = 0; job < task->analysis->job_count; job++) {
        const Setup *setup = task->analysis->jobs[job].setup;
        if (setup && toolchain_has_modules(setup->toolchain)) {
            return setup;
        }
    }
    const char *root = task->worker->engine->settings.root;
    return setup_for(task->worker,
                     &(Flags){.directory = root, .language = LANGUAGE_CXX, .standard = "c++20"});
}
