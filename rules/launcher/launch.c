// One source of a build. Each step is taken only if the cheaper one before it has no answer: the
// manifest, a look at the directives, and the preprocessor.
#include "rules/launcher/service.h"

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

static bool has_header_imports(const Service *service)
{
    return tally_total(&service->tally) > service->tally.imports[WAY_STD];
}

static bool has_imports(const Service *service)
{
    return has_header_imports(service) || named_imports_any(&service->imports);
}

static int serve_as_remembered(Compilation *compilation, const Service *service,
                               CommandExtent extent)
{
    forget_attempts(compilation);
    int status = provide_std(compilation, service->imports);
    if (status != 0) {
        return status;
    }
    if (!has_header_imports(service) && !may_serve_includes(compilation, extent)) {
        return pass_through(compilation);
    }
    forget_attempts(compilation);
    return has_header_imports(service) || service->prefix ? attempt(compilation, service)
                                                          : decline(compilation, service);
}

static int serve_subject(Subject *subject, CommandExtent extent)
{
    Compilation *compilation = subject->compilation;
    forget_attempts(compilation);
    int status = provide_std(compilation, compilation->named_imports);
    if (status != 0) {
        return status;
    }

    forget_attempts(compilation);
    if (!compilation->source.textual->has_header_imports) {
        return may_serve_includes(compilation, extent) ? serve_includes(subject)
                                                       : pass_through(compilation);
    }
    status = serve_imports(subject);
    warn_of_doubt(compilation);
    return status;
}

static int serve_anew(Compilation *compilation, JudgeMemory *memory, CommandExtent extent)
{
    compilation_read_source(compilation);
    Subject subject;
    subject_open(&subject, compilation, memory);
    int status = serve_subject(&subject, extent);
    subject_close(&subject);
    return status;
}

static int launch(Compilation *compilation, JudgeMemory *memory, CommandExtent extent)
{
    Service known;
    bool is_known =
        manifest_recall(&known, compilation) &&
        !(known.verdict == VERDICT_NO_IMPORTS && may_serve_includes(compilation, extent));
    bool defers = extent == COMMAND_WHOLE && may_defer_to_ccache(compilation);
    SkimResult reach = is_known ? REACHES_NEITHER : skim_source(compilation, REACHES_LIBRARY);
    if (reach != REACHES_NEITHER && !defers) {
        look_ahead(compilation, memory);
    }

    if (is_known ? !has_imports(&known) && !may_serve_includes(compilation, extent)
                 : !needs_reading(compilation, reach, extent)) {
        return pass_through(compilation);
    }
    if (defers) {
        defer_to_ccache(compilation);
        return 0;
    }
    if (!is_known) {
        return serve_anew(compilation, memory, extent);
    }

    // The next manifest must watch the files of every branch too.
    int status = serve_as_remembered(compilation, &known, extent);
    if (is_refusal(status)) {
        skim_source(compilation, REACHES_LIBRARY);
        status = serve_anew(compilation, memory, extent);
    }
    return status;
}

int launch_source(CompileResult *result, Arena *arena, const Command *command, CommandExtent extent,
                  const CompileSettings *settings, Error *error)
{
    *result = (CompileResult){0};
    Compilation compilation = {arena, settings, command, .result = result, .error = error};
    ReadingDepth depth = judges_sources(settings) ? READ_EVERYTHING : READ_DIRECTIVES;
    int status = 0;
    if (compilation_open(&compilation) && compilation_find_source(&compilation, depth)) {
        JudgeMemory memory = {0};
        judge_memory_start(&memory, compilation.reader.worker);
        status = launch(&compilation, &memory, extent);
        judge_memory_free(&memory);
    }
    if (is_refusal(status) && !settings->is_cache_temporary && store_is_disturbed(&compilation.store)) {
        status = error_set(error, "%s: it is full, or has been cleared", settings->cache);
    }
    compilation_close(&compilation);
    return status < 0 ? -1 : 0;
}
