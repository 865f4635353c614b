// One source of a build. Each step is taken only if the cheaper one before it has no answer: the
// manifest, a look at the directives, and the preprocessor.
#include "launcher/pch/plan.h"
#include "launcher/strategy.h"
#include "rewrite/base/path.h"
#include "rewrite/command/environment.h"

// Whether the source may get a precompiled header even if it has no imports. It is not worth taking
// away from ccache or distcc.
static bool may_serve_includes(Job *job)
{
    Compilation *compilation = &job->compilation;
    Arena *arena = compilation->arena;
    const Command *command = compilation->command;
    const char *first = process_find(arena, command->arguments.items[0], command->directory);
    const char *real = first ? path_resolve(arena, first) : NULL;
    return job->extent == COMMAND_WHOLE && judges_sources(compilation->settings) &&
           !compilation->prelude.is_precompiled &&
           !command_find(&compilation->line, OPTION_PREPROCESS) &&
           command->arguments.items[0] == compilation->line.compiler && real &&
           !program_is_launcher(real) && pch_plan_for(job)->has_any;
}

// Other libraries' headers are searched for imports only where nothing else decides.
bool needs_reading(Job *job)
{
    return skim_source(job, SKIM_PROJECT) || may_serve_includes(job) ||
           skim_source(job, SKIM_LIBRARIES);
}

// The compiler gets every option all the same, for the source and for its units.
static void warn_of_doubt(Compilation *compilation)
{
    const char *doubt = compilation->reader.setup->doubt;
    if (!doubt) {
        return;
    }
    Buffer errors = {.arena = compilation->arena};
    buffer_format(&errors,
                  "humigrate: warning: %s: %s, so its header units may be wrong [toolchain]\n",
                  compilation->source.spelling, doubt);
    buffer_add(&errors, compilation->result->process.errors);
    compilation->result->process.errors = buffer_text(&errors);
}

// Returns as provide_std.
static int provide_modules(Compilation *compilation, NamedImports imports)
{
    forget_attempts(compilation);
    return toolchain_has_modules(compilation->toolchain) ? provide_std(compilation, imports) : 0;
}

static int serve_anew(Job *job)
{
    Compilation *compilation = &job->compilation;
    job_read_source(job);
    int status = provide_modules(compilation, compilation->named_imports);
    if (status != 0) {
        return status;
    }

    forget_attempts(compilation);
    if (!compilation->source.textual->has_header_imports) {
        return may_serve_includes(job) ? serve_includes(job) : pass_through(job);
    }
    status = serve_imports(job);
    warn_of_doubt(compilation);
    return status;
}

static int launch(Job *job)
{
    Strategy known;
    bool is_known = manifest_recall(&known, job);
    if (is_known ? !tally_has_header_imports(&known.tally) && !named_imports_any(&known.imports) &&
                       !may_serve_includes(job)
                 : !needs_reading(job)) {
        return pass_through(job);
    }
    if (job->extent == COMMAND_WHOLE && may_defer_to_ccache(&job->compilation)) {
        defer_to_ccache(&job->compilation);
        return 0;
    }
    is_known = is_known || (look_ahead(job) && manifest_recall(&known, job));
    if (!is_known) {
        return serve_anew(job);
    }
    int status = provide_modules(&job->compilation, known.imports);
    return status == 0 ? serve(job, &known) : status;
}

int launch_source(CompileResult *result, Arena *arena, const Command *command, CommandExtent extent,
                  const CompileSettings *settings, Error *error)
{
    *result = (CompileResult){0};
    Session session = {0};
    Job job = {{arena, settings, command, .result = result, .error = error}, .extent = extent};
    int status = job_open(&job, &session) ? launch(&job) : 0;
    if (is_refusal(status) && !settings->is_cache_temporary &&
        store_is_disturbed(&job.compilation.store)) {
        status = error_set(error, "%s: it is full, or has been cleared", settings->cache);
    }
    job_close(&job);
    return status < 0 ? -1 : 0;
}
