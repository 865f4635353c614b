// One source of a build. Each step is taken only if the cheaper one before it has no answer: the
// manifest, a look at the directives, and the preprocessor.
#include "rewrite/base/path.h"
#include "rewrite/project/environment.h"
#include "rules/launcher/service.h"

// Whether sources are analysed, so that they can be served otherwise than they say.
static bool judges(const CompileSettings *settings)
{
    return settings->units == UNITS_SHARED && settings->fallback != FALLBACK_ALWAYS;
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

// Such a source is not worth taking away from ccache or distcc.
static bool may_serve_includes(Compilation *compilation, CommandExtent extent)
{
    Arena *arena = compilation->arena;
    const Command *command = compilation->command;
    const char *first = process_find(arena, command->arguments.items[0], command->directory);
    const char *real = first ? path_resolve(arena, first) : NULL;
    return extent == COMMAND_WHOLE && judges(compilation->settings) &&
           !compilation->prelude.is_precompiled &&
           !command_find(&compilation->line, OPTION_PREPROCESS) &&
           command->arguments.items[0] == compilation->line.compiler && real &&
           !program_is_launcher(real) && project_shares(compilation);
}

static bool has_header_imports(const Service *service)
{
    return tally_total(&service->tally) > service->tally.imports[WAY_STD];
}

static int serve_as_remembered(Compilation *compilation, const Service *service,
                               CommandExtent extent)
{
    if (!has_header_imports(service) && !may_serve_includes(compilation, extent)) {
        return pass_through(compilation);
    }
    forget_attempts(compilation);
    return has_header_imports(service) || service->prefix ? attempt(compilation, service)
                                                          : decline(compilation, service);
}

static int serve_anew(Compilation *compilation, CommandExtent extent)
{
    forget_attempts(compilation);
    if (judges(compilation->settings) && !compilation->settings->is_cache_temporary) {
        look_ahead(compilation);
    }
    compilation_read_source(compilation);
    if (!compilation->source.textual->has_header_imports) {
        return may_serve_includes(compilation, extent) ? serve_includes(compilation)
                                                       : pass_through(compilation);
    }
    int status = serve_imports(compilation);
    warn_of_doubt(compilation);
    return status;
}

static SkimResult reach_of(const Service *service)
{
    const NamedImports *named = &service->imports;
    return has_header_imports(service) || named->has_std || named->has_compat || named->has_other
               ? REACHES_IMPORT
               : REACHES_LIBRARY;
}

static int launch(Compilation *compilation, CommandExtent extent)
{
    ReadingDepth depth = judges(compilation->settings) ? READ_EVERYTHING : READ_DIRECTIVES;
    if (!compilation_find_source(compilation, depth)) {
        return 0;
    }
    Service known;
    bool is_known = manifest_recall(&known, compilation);
    compilation->named_imports = is_known ? known.imports : (NamedImports){0};
    SkimResult reach = is_known ? reach_of(&known) : skim_source(compilation);
    if (reach == REACHES_NEITHER ||
        (reach == REACHES_LIBRARY && !may_serve_includes(compilation, extent)) ||
        (extent == COMMAND_WHOLE && defer_to_ccache(compilation))) {
        return 0;
    }

    forget_attempts(compilation);
    int status = provide_std(compilation, compilation->named_imports);
    if (status != 0) {
        return status;
    }
    if (!is_known) {
        return serve_anew(compilation, extent);
    }

    // The next manifest must watch the files of every branch too.
    status = serve_as_remembered(compilation, &known, extent);
    if (is_refusal(status)) {
        skim_source(compilation);
        status = serve_anew(compilation, extent);
    }
    return status;
}

int launch_source(CompileResult *result, Arena *arena, const Command *command, CommandExtent extent,
                  const CompileSettings *settings, Error *error)
{
    *result = (CompileResult){0};
    Compilation compilation = {arena, settings, command, .result = result, .error = error};
    int status = compilation_open(&compilation) ? launch(&compilation, extent) : 0;
    compilation_close(&compilation);
    return status < 0 ? -1 : 0;
}
