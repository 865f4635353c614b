// A source's imports are served as includes, behind a prefix where that pays, if that means the
// same; and else by true units. Whatever is tried first, the user sees the messages of one attempt
// only.
#include "rewrite/compare/diagnostics.h"
#include "rewrite/units/prerequisites.h"
#include "rules/launcher/service.h"

static const char SPOILED[] = "with a precompiled header, it draws an error or a warning";

static Service textual_service(Compilation *compilation, Way way, const char *obstacle)
{
    return (Service){.view = view_of(compilation, compilation->source.textual, NULL),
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

// Two headers can declare one thing and get in each other's way as text, but not as units, and so
// can a header and a named module. Any other error is shown at once, because building the units
// would take many times as long.
static bool failed_on_conflict(const Compilation *compilation)
{
    Text error = diagnostics_first_error(compilation->result->process.errors);
    return translation_has_module_import(compilation->source.textual) ||
           text_contains(error, "redefinition") || text_contains(error, "conflict");
}

static int serve_as_text(Compilation *compilation, const Service *service)
{
    forget_attempts(compilation);
    int status = serve(compilation, service);
    if (!is_refusal(status) || !failed_on_conflict(compilation) || why_no_units(compilation) ||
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

static int serve_shared(Subject *subject, Service plain)
{
    Compilation *compilation = subject->compilation;
    Service service = plain;
    int status = choose_prefix(&service, subject);
    if (status != 0) {
        return status;
    }
    if (!service.prefix) {
        return serve_as_text(compilation, &service);
    }

    forget_attempts(compilation);
    status = serve(compilation, &service);
    plain.census = service.census;
    plain.tally.obstacle = SPOILED;
    return is_refusal(status) ? serve_as_text(compilation, &plain) : status;
}

static bool may_share(const Compilation *compilation)
{
    const CompileSettings *settings = compilation->settings;
    return settings->units == UNITS_SHARED &&
           !(settings->fallback == FALLBACK_NEVER && why_no_units(compilation));
}

// The compiler says what is wrong with a missing header, or with -MG lists it.
static bool lists_missing_header(const Compilation *compilation)
{
    const Source *source = &compilation->source;
    return wants_rule_only(compilation) && source->textual->faults.count > 0 &&
           (source->written->faults.count > 0 ||
            vec_any(unit, &source->written->imported, (*unit)->translation.faults.count > 0));
}

// GCC's scan for named modules. Build systems refuse one that lists header units.
static bool is_scan(const Compilation *compilation)
{
    return command_find(&compilation->line, OPTION_PREPROCESS) &&
           vec_any(option, &compilation->line.options,
                   string_starts_with(option->name, "-fdeps-file"));
}

static const char *why_not_as_text(Subject *subject, const Service *service)
{
    const char *why = why_isolated(subject);
    return why ? why : why_no_view(subject->compilation, &service->view);
}

int serve_imports(Subject *subject)
{
    Compilation *compilation = subject->compilation;
    const Source *source = &compilation->source;
    if (source->written->has_cycle) {
        return error_set(compilation->error,
                         "%s: its imports form a cycle; humigrate --check shows it",
                         source->spelling);
    }
    if (compilation->settings->fallback == FALLBACK_ALWAYS) {
        return fall_back(compilation, "was told to use no header units", NULL);
    }

    if (is_scan(compilation) || lists_missing_header(compilation)) {
        Service service = textual_service(compilation, WAY_TEXT, NULL);
        return attempt(compilation, &service);
    }
    if (!may_share(compilation)) {
        return serve_exactly(compilation, NULL);
    }

    Service plain = textual_service(compilation, WAY_TEXT, NULL);
    const char *why = why_not_as_text(subject, &plain);
    return why ? serve_exactly(compilation, why) : serve_shared(subject, plain);
}

bool choose_service(Service *service, Subject *subject)
{
    Compilation *compilation = subject->compilation;
    const Source *source = &compilation->source;
    if (source->textual->has_header_imports ? source->written->has_cycle || !may_share(compilation)
                                            : !project_shares(compilation)) {
        return false;
    }
    *service = textual_service(compilation, WAY_TEXT, NULL);
    return !(source->textual->has_header_imports && why_not_as_text(subject, service)) &&
           choose_prefix(service, subject) == 0;
}

int decline(Compilation *compilation, const Service *service)
{
    tally_store(compilation->arena, compilation->store.folder, &service->tally);
    return pass_through(compilation);
}

int serve_includes(Subject *subject)
{
    Compilation *compilation = subject->compilation;
    Service service = textual_service(compilation, WAY_TEXT, NULL);
    int status = choose_prefix(&service, subject);
    if (status != 0) {
        return status;
    }
    if (!service.prefix) {
        manifest_remember(&service, compilation);
        return decline(compilation, &service);
    }

    forget_attempts(compilation);
    status = serve(compilation, &service);
    service.tally.obstacle = SPOILED;
    return is_refusal(status) ? decline(compilation, &service) : status;
}
