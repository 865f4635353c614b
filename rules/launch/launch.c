// One source of a build. Its imports are served as includes, behind a prefix where that pays, if
// that means the same; and else by true units. Whatever is tried first, the user sees the messages
// of one attempt only.
#include "rewrite/base/path.h"
#include "rewrite/compare/diagnostics.h"
#include "rewrite/units/prerequisites.h"
#include "rules/launch/service.h"

static bool is_refusal(int status)
{
    return status > 0 && status < SIGNAL_STATUS;
}

static void forget_attempts(Compilation *compilation)
{
    *compilation->result = (CompileResult){.has_imports = true};
}

static Tally tally_of(const Compilation *compilation, Way way, const char *obstacle)
{
    Tally tally = {compilation->source.found->file->path, .obstacle = obstacle};
    vec_each (site, &compilation->source.textual->sites) {
        tally.imports[way] += site->action->kind == ACTION_IMPORT_HEADER;
    }
    return tally;
}

static Service textual_service(Compilation *compilation, Way way, const char *obstacle)
{
    return (Service){.view = view_of(compilation, &compilation->source, NULL),
                     .prerequisites = list_textual_prerequisites(compilation),
                     .tally = tally_of(compilation, way, obstacle)};
}

static int serve(Compilation *compilation, const Service *service)
{
    int status = attempt(compilation, service);
    if (status == 0) {
        manifest_remember(service, compilation);
    }
    return status;
}

static int fall_back(Compilation *compilation, const char *why, const char *obstacle)
{
    Arena *arena = compilation->arena;
    forget_attempts(compilation);
    Service service = textual_service(compilation, WAY_FALLBACK, obstacle);
    service.fallback_reason =
        string_format(arena, "%s %s", toolchain_name(arena, compilation->toolchain), why);
    return serve(compilation, &service);
}

static int serve_units(Compilation *compilation, const char *obstacle)
{
    forget_attempts(compilation);
    Service service = {.prerequisites = list_unit_prerequisites(compilation),
                       .tally = tally_of(compilation, WAY_UNIT, obstacle)};
    if (wants_rule_only(compilation)) {
        return answer_options(compilation, service.prerequisites);
    }
    int status = provide_units(&service.units, compilation, compilation->source.written);
    return status == 0 ? serve(compilation, &service) : status;
}

// By true units, if the compiler can take them.
static int serve_exactly(Compilation *compilation, const char *obstacle)
{
    bool may_fall_back = compilation->settings->fallback == FALLBACK_AUTO;
    const char *why = may_fall_back ? why_no_units(compilation) : NULL;
    if (why) {
        return fall_back(compilation, why, obstacle);
    }
    int status = serve_units(compilation, obstacle);
    return is_refusal(status) && may_fall_back && compilation_has_crashed(compilation)
               ? fall_back(compilation, "crashed on these header units", obstacle)
               : status;
}

// Headers can get in each other's way as text, and not as units. An error in the source itself is
// shown at once, because building its units would take many times as long.
static bool failed_in_header(const Compilation *compilation)
{
    const Source *source = &compilation->source;
    Text name = diagnostic_file_name(diagnostics_first_error(compilation->result->process.errors));
    return vec_any(file, &source->textual->files,
                   *file != source->found->file && text_is(name, path_name((*file)->path)));
}

static int serve_as_text(Compilation *compilation, const Service *service)
{
    forget_attempts(compilation);
    int status = serve(compilation, service);
    if (!is_refusal(status) || !failed_in_header(compilation) || why_no_units(compilation) ||
        wants_rule_only(compilation)) {
        return status;
    }

    CompileResult as_text = *compilation->result;
    int exact_status = serve_units(compilation, "it does not compile with includes");
    if (is_refusal(exact_status)) {
        *compilation->result = as_text;
    }
    return exact_status;
}

static int serve_shared(Compilation *compilation, Subject *subject)
{
    Service plain = textual_service(compilation, WAY_TEXT, NULL);
    Service service = plain;
    if (choose_prefix(&service, subject) != 0) {
        return -1;
    }
    int status = compilation->result->process.status;
    if (status >= SIGNAL_STATUS) {
        return status;
    }
    if (!service.prefix) {
        return serve_as_text(compilation, &service);
    }

    forget_attempts(compilation);
    status = serve(compilation, &service);
    plain.census = service.census;
    plain.tally.obstacle = "it does not compile with a precompiled header";
    return is_refusal(status) ? serve_as_text(compilation, &plain) : status;
}

static bool may_share(const Compilation *compilation)
{
    const CompileSettings *settings = compilation->settings;
    return settings->units == UNITS_SHARED &&
           !(settings->fallback == FALLBACK_NEVER && why_no_units(compilation));
}

static int choose_and_serve(Compilation *compilation)
{
    const Source *source = &compilation->source;
    if (source->written->has_cycle) {
        return error_set(compilation->error,
                         "%s: its imports form a cycle; humigrate --check shows it",
                         source->spelling);
    }
    if (compilation->settings->fallback == FALLBACK_ALWAYS) {
        return fall_back(compilation, "was told to use no header units", NULL);
    }

    // The compiler says what is wrong with a missing header, or with -MG lists it.
    if (wants_rule_only(compilation) && source->textual->faults.count > 0 &&
        (source->written->faults.count > 0 ||
         vec_any(unit, &source->written->imported, (*unit)->translation.faults.count > 0))) {
        Service service = textual_service(compilation, WAY_TEXT, NULL);
        return attempt(compilation, &service);
    }
    if (!may_share(compilation)) {
        return serve_exactly(compilation, NULL);
    }

    Subject subject;
    subject_open(&subject, compilation);
    const char *why = why_isolated(&subject);
    int status = why ? serve_exactly(compilation, why) : serve_shared(compilation, &subject);
    subject_close(&subject);
    return status;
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

// Returns as compilation_run, and 1 if nothing was remembered.
static int serve_as_remembered(Compilation *compilation)
{
    Service service;
    if (!manifest_recall(&service, compilation)) {
        return 1;
    }
    forget_attempts(compilation);
    return attempt(compilation, &service);
}

static int launch(Compilation *compilation, CommandExtent extent)
{
    const CompileSettings *settings = compilation->settings;
    bool judges = settings->units == UNITS_SHARED && settings->fallback != FALLBACK_ALWAYS;
    if (!compilation_find_source(compilation, judges ? READ_EVERYTHING : READ_DIRECTIVES) ||
        !source_may_import(compilation) ||
        (extent == COMMAND_WHOLE && defer_to_ccache(compilation))) {
        return 0;
    }

    int status = serve_as_remembered(compilation);
    if (!is_refusal(status)) {
        return status;
    }
    *compilation->result = (CompileResult){0};
    compilation_read_source(compilation);
    if (!compilation->result->has_imports) {
        return 0;
    }
    status = choose_and_serve(compilation);
    warn_of_doubt(compilation);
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
