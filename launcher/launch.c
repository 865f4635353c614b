// Launches one source. Each step is taken only if the cheaper one before it has no answer: the
// manifest, a look at the directives, and the preprocessor.
#include "launcher/manifest.h"

static CompileStatus launch(Job *job)
{
    job->compilation.has_wrapper = can_use_wrapper(&job->compilation);
    Strategy known;
    bool is_known = manifest_recall(&known, job);
    bool has_work =
        is_known ? tally_has_header_imports(&known.tally) || known.imports || may_take_pch(job)
                 : needs_reading(job);
    if (!has_work) {
        return pass_through(job);
    }
    if (job->extent == COMMAND_WHOLE && defer_to_ccache(&job->compilation)) {
        return COMPILE_OK;
    }
    is_known = is_known || (look_ahead(job) && manifest_recall(&known, job));
    return is_known ? serve_known(job, &known) : serve_anew(job);
}

int launch_source(CompileResult *result, Arena *arena, const Command *command, CommandExtent extent,
                  const CompileSettings *settings, Error *error)
{
    *result = (CompileResult){0};
    Job job = {{arena, settings, command, result, error}, arena_new(arena, Session), extent};
    CompileStatus status = job_open(&job) ? launch(&job) : COMPILE_OK;
    int outcome = status == COMPILE_FAILED ? -1 : 0;
    if (status == COMPILE_REFUSED && !settings->is_cache_temporary &&
        store_is_disturbed(&job.compilation.store)) {
        outcome = error_set(error, "%s: it is full, or has been cleared", settings->cache);
    }
    job_close(&job);
    return outcome;
}
