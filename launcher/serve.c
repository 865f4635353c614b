// A source's imports are served as includes if that means the same, and else by true units. With
// includes it may get a precompiled header. Whatever is tried first, the user sees the messages of
// one attempt only.
#include "launcher/pch/pch.h"
#include "launcher/prerequisites.h"
#include "launcher/strategy.h"

static Strategy textual_strategy(Compilation *compilation, Way way, const char *obstacle)
{
    return (Strategy){.remapping = remap_imports(compilation, compilation->source.textual, NULL),
                      .prerequisites = list_textual_prerequisites(compilation),
                      .tally = tally_of(compilation, way, obstacle)};
}

static int serve_new(Job *job, const Strategy *strategy)
{
    manifest_remember(*strategy, job);
    return serve(job, strategy);
}

static int fall_back(Job *job, const char *why, const char *obstacle)
{
    Compilation *compilation = &job->compilation;
    Arena *arena = compilation->arena;
    Strategy strategy = textual_strategy(compilation, WAY_FALLBACK, obstacle);
    strategy.fallback_reason =
        string_format(arena, "%s %s", toolchain_name(arena, compilation->toolchain), why);
    return serve_new(job, &strategy);
}

static int serve_units(Job *job, const char *obstacle)
{
    Compilation *compilation = &job->compilation;
    forget_attempts(compilation);
    Strategy strategy = {.prerequisites = list_unit_prerequisites(compilation),
                         .tally = tally_of(compilation, WAY_UNIT, obstacle)};
    if (wants_rule_only(compilation)) {
        return answer_options(compilation, strategy.prerequisites);
    }
    int status = provide_units(&strategy.units, compilation, compilation->source.written);
    status = status == 0 ? attempt(compilation, &strategy) : status;
    if (status == 0) {
        manifest_remember(strategy, job);
    }
    return status;
}

// By true units, if the compiler can take them.
static int serve_exactly(Job *job, const char *obstacle)
{
    Compilation *compilation = &job->compilation;
    bool may_fall_back = compilation->settings->fallback == FALLBACK_AUTO;
    const char *why = may_fall_back ? why_no_units(compilation) : NULL;
    if (why) {
        return fall_back(job, why, obstacle);
    }
    int status = serve_units(job, obstacle);
    return is_refusal(status) && may_fall_back && compilation_has_crashed(compilation)
               ? fall_back(job, "crashed on these header units", obstacle)
               : status;
}

// The error that includes gave stands, unless units do better.
static int retry_with_units(Job *job)
{
    Compilation *compilation = &job->compilation;
    CompileResult as_text = *compilation->result;
    int status = serve_units(job, "it does not compile with includes");
    if (is_refusal(status)) {
        *compilation->result = as_text;
    }
    return status;
}

// The next manifest must watch the files of every branch too.
static void read_after_all(Job *job)
{
    if (!job->compilation.source.textual) {
        skim_source(job, SKIM_PROJECT);
        job_read_source(job);
    }
}

static int retry_without_pch(Job *job, const Strategy *strategy)
{
    read_after_all(job);
    Strategy plain = textual_strategy(&job->compilation, WAY_TEXT,
                                      "with a precompiled header, it draws an error or a warning");
    plain.plan = strategy->plan;
    return serve_new(job, &plain);
}

int serve(Job *job, const Strategy *strategy)
{
    Compilation *compilation = &job->compilation;
    bool has_imports = tally_has_header_imports(&strategy->tally);
    if (!has_imports && !strategy->pch) {
        tally_store(compilation->arena, compilation->store.folder, &strategy->tally);
        return pass_through(job);
    }

    forget_attempts(compilation);
    int status = attempt(compilation, strategy);
    if (status == 0 && strategy->pch &&
        pch_may_have_warned(compilation, compilation->result->process.errors)) {
        return retry_without_pch(job, strategy);
    }
    if (!is_refusal(status) || strategy->fallback_reason) {
        return status;
    }

    read_after_all(job);
    if (strategy->pch && is_pch_to_blame(job, strategy->pch)) {
        return retry_without_pch(job, strategy);
    }
    bool may_take_units = has_imports && strategy->units.count == 0 &&
                          toolchain_has_modules(compilation->toolchain) &&
                          !why_no_units(compilation) && !wants_rule_only(compilation);
    return may_take_units && are_includes_to_blame(job) ? retry_with_units(job) : status;
}

static bool may_use_includes(const Compilation *compilation)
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

static const char *why_not_as_text(Job *job, const Remapping *remapping)
{
    const char *why = why_isolated(job);
    return why ? why : why_no_remapping(&job->compilation, remapping);
}

int serve_includes(Job *job)
{
    Strategy strategy = textual_strategy(&job->compilation, WAY_TEXT, NULL);
    int status = judges_sources(job->compilation.settings) ? choose_pch(&strategy, job) : 0;
    return status == 0 ? serve_new(job, &strategy) : status;
}

// Before C++20 there are no header units, and an import stands for its include.
int serve_imports(Job *job)
{
    Compilation *compilation = &job->compilation;
    const Source *source = &compilation->source;
    if (!toolchain_has_modules(compilation->toolchain)) {
        return serve_includes(job);
    }
    if (source->written->has_cycle) {
        return error_set(compilation->error,
                         "%s: its imports form a cycle; humigrate --check shows it",
                         source->spelling);
    }
    if (compilation->settings->fallback == FALLBACK_ALWAYS) {
        return fall_back(job, "was told to use no header units", NULL);
    }

    if (is_scan(compilation) || lists_missing_header(compilation)) {
        Strategy strategy = textual_strategy(compilation, WAY_TEXT, NULL);
        return attempt(compilation, &strategy);
    }
    if (!may_use_includes(compilation)) {
        return serve_exactly(job, NULL);
    }
    Remapping plain = remap_imports(compilation, source->textual, NULL);
    const char *why = why_not_as_text(job, &plain);
    return why ? serve_exactly(job, why) : serve_includes(job);
}

bool choose_strategy(Strategy *strategy, Job *job)
{
    Compilation *compilation = &job->compilation;
    const Source *source = &compilation->source;
    *strategy = textual_strategy(compilation, WAY_TEXT, NULL);
    bool may_need_units =
        source->textual->has_header_imports && toolchain_has_modules(compilation->toolchain);
    return !(may_need_units && (source->written->has_cycle || !may_use_includes(compilation) ||
                                why_not_as_text(job, &strategy->remapping))) &&
           choose_pch(strategy, job) == 0;
}
