// A source's imports are served as includes if that means the same, and else by true units. With
// includes it may get a precompiled header. Whatever is tried first, the user sees the messages of
// one attempt only.
#include "launcher/strategy.h"

#include "launcher/manifest.h"
#include "launcher/messages.h"
#include "launcher/prerequisites.h"

static CompileStatus serve(Job *job, const Strategy *strategy);

static void forget_attempts(Compilation *compilation)
{
    *compilation->result = (CompileResult){.has_run = true};
}

// Counts each header import of the source as served in this way.
static SourceTally tally_of(const Compilation *compilation, ImportWay way, const char *obstacle)
{
    SourceTally tally = {compilation->source.found->file->path, .obstacle = obstacle};
    vec_each (site, &compilation->source.textual->sites) {
        tally.imports[way] += site->action->kind == ACTION_IMPORT_HEADER;
        tally.imports[WAY_STD] += action_imports_std(site->action);
    }
    return tally;
}

static Strategy textual_strategy(Compilation *compilation, ImportWay way, const char *obstacle)
{
    return (Strategy){.remapping = remap_imports(compilation, compilation->source.textual, NULL),
                      .prerequisites = list_prerequisites(compilation, compilation->source.textual),
                      .tally = tally_of(compilation, way, obstacle)};
}

CompileStatus pass_through(Job *job)
{
    Compilation *compilation = &job->compilation;
    *compilation->result = (CompileResult){0};
    if (compilation->module_options.count == 0) {
        add_allocator_setting(&compilation->result->settings, compilation);
        return COMPILE_OK;
    }

    // The command lacks the library's modules.
    job_read_source(job);
    forget_attempts(compilation);
    Strategy strategy = textual_strategy(compilation, WAY_TEXT, USES_MODULES);
    return attempt(compilation, &strategy);
}

static CompileStatus remember_and_serve(Job *job, const Strategy *strategy)
{
    manifest_remember(strategy, job);
    return serve(job, strategy);
}

static CompileStatus fall_back(Job *job, const char *why, const char *obstacle)
{
    Compilation *compilation = &job->compilation;
    Arena *arena = compilation->arena;
    Strategy strategy = textual_strategy(compilation, WAY_FALLBACK, obstacle);
    strategy.fallback_reason =
        string_format(arena, "%s %s", toolchain_name(arena, compilation->toolchain), why);
    return remember_and_serve(job, &strategy);
}

// Clang checks no layering where it takes header units, so the source is first preprocessed with
// includes, where only such errors count. It gets no manifest, which would watch no module map.
static bool breaks_layering(Compilation *compilation)
{
    Arena *arena = compilation->arena;
    Invocation invocation = {0};
    vec_push(arena, &invocation.arguments, compilation->toolchain->program);
    command_add_options(&invocation.arguments, arena, option, &compilation->line,
                        option->kind != OPTION_OUTPUT && !option_is_for_depfile(option));
    strings_add_words(&invocation.arguments, arena, "-E -w -o /dev/null");

    Remapping remapping = remap_imports(compilation, compilation->source.textual, NULL);
    const Text *errors = &compilation->result->process.errors;
    forget_attempts(compilation);
    return compilation_make_work_folder(compilation) == 0 &&
           remapping_apply(&invocation, compilation, &remapping, compilation->work_folder) == 0 &&
           compilation_run(compilation, &invocation) == COMPILE_REFUSED &&
           (text_contains(*errors, "depend on a module") ||
            text_contains(*errors, "-Wprivate-header"));
}

static CompileStatus serve_units(Job *job, const char *obstacle)
{
    Compilation *compilation = &job->compilation;
    if (command_has_layering(&compilation->line) && breaks_layering(compilation)) {
        return COMPILE_REFUSED;
    }

    forget_attempts(compilation);
    Strategy strategy = {.prerequisites =
                             list_prerequisites(compilation, compilation->source.written),
                         .tally = tally_of(compilation, WAY_UNIT, obstacle)};
    if (wants_rule_only(compilation)) {
        return answer_options(compilation, strategy.prerequisites);
    }
    CompileStatus status = provide_units(&strategy.units, compilation, compilation->source.written);
    status = status == COMPILE_OK ? attempt(compilation, &strategy) : status;
    if (status == COMPILE_OK && !command_has_layering(&compilation->line)) {
        manifest_remember(&strategy, job);
    }
    return status;
}

static CompileStatus serve_units_or_fall_back(Job *job, const char *obstacle)
{
    Compilation *compilation = &job->compilation;
    bool may_fall_back = compilation->settings->fallback == FALLBACK_AUTO;
    const char *why = may_fall_back ? why_no_units(compilation) : NULL;
    if (why) {
        return fall_back(job, why, obstacle);
    }
    CompileStatus status = serve_units(job, obstacle);
    return status == COMPILE_REFUSED && may_fall_back && compiler_has_crashed(compilation)
               ? fall_back(job, "crashed on these header units", obstacle)
               : status;
}

// If the compiler refuses the units too, the user sees the error from the attempt with includes.
static CompileStatus retry_with_units(Job *job)
{
    CompileResult as_text = *job->compilation.result;
    CompileStatus status = serve_units(job, "it does not compile with includes");
    if (status == COMPILE_REFUSED) {
        *job->compilation.result = as_text;
    }
    return status;
}

static CompileStatus serve(Job *job, const Strategy *strategy)
{
    Compilation *compilation = &job->compilation;
    bool has_imports = tally_has_header_imports(&strategy->tally);
    if (!has_imports && !strategy->pch) {
        tally_store(compilation->arena, compilation->store.folder, &strategy->tally);
        return pass_through(job);
    }

    forget_attempts(compilation);
    compilation->result->fallback_reason = strategy->fallback_reason;
    bool is_handed_on = compilation->has_wrapper && strategy->tally.imports[WAY_UNIT] == 0 &&
                        compilation->module_options.count == 0;
    CompileStatus status =
        is_handed_on ? hand_to_wrapper(compilation, strategy) : attempt(compilation, strategy);
    bool has_warned = status == COMPILE_OK && strategy->pch && pch_may_have_warned(compilation);
    if (!has_warned && (status != COMPILE_REFUSED || strategy->fallback_reason)) {
        return status;
    }

    // The next manifest must watch the files of every branch too.
    if (!compilation->source.textual) {
        skim_source(job, SKIM_PROJECT);
        job_read_source(job);
    }
    if (has_warned || (strategy->pch && is_pch_to_blame(compilation, strategy->pch))) {
        Strategy plain = textual_strategy(
            compilation, WAY_TEXT, "with a precompiled header, it draws an error or a warning");
        plain.plan = strategy->plan;
        return remember_and_serve(job, &plain);
    }
    bool may_take_units = has_imports && strategy->units.count == 0 &&
                          toolchain_has_modules(compilation->toolchain) &&
                          !why_no_units(compilation) && !wants_rule_only(compilation);
    return may_take_units && are_includes_to_blame(compilation) ? retry_with_units(job) : status;
}

static bool may_use_includes(const Compilation *compilation)
{
    const CompileSettings *settings = compilation->settings;
    return settings->units == UNITS_SHARED &&
           !(settings->fallback == FALLBACK_NEVER && why_no_units(compilation));
}

static CompileStatus serve_includes(Job *job)
{
    Strategy strategy = textual_strategy(&job->compilation, WAY_TEXT, NULL);
    CompileStatus status =
        judges_sources(job->compilation.settings) ? choose_pch(&strategy, job) : COMPILE_OK;
    return status == COMPILE_OK ? remember_and_serve(job, &strategy) : status;
}

// Before C++20 there are no header units, and an import stands for its include.
static CompileStatus serve_imports(Job *job)
{
    Compilation *compilation = &job->compilation;
    if (!toolchain_has_modules(compilation->toolchain)) {
        return serve_includes(job);
    }
    if (compilation->source.written->has_cycle) {
        error_write(compilation->error, "%s: its imports form a cycle; humigrate --check shows it",
                    compilation->command->file);
        return COMPILE_FAILED;
    }
    if (compilation->settings->fallback == FALLBACK_ALWAYS) {
        return fall_back(job, "was told to use no header units", NULL);
    }

    // Build systems refuse a scan for named modules in which GCC lists header units.
    bool is_scan =
        command_find(&compilation->line, OPTION_PREPROCESS) &&
        vec_any(option, &compilation->line.options, option_starts_with(option, "-fdeps-file"));

    // The compiler says what is wrong with a missing header, or with -MG lists it.
    const Source *source = &compilation->source;
    bool lists_missing_header =
        wants_rule_only(compilation) && source->textual->faults.count > 0 &&
        (source->written->faults.count > 0 ||
         vec_any(unit, &source->written->imported, (*unit)->translation.faults.count > 0));
    if (is_scan || lists_missing_header) {
        Strategy strategy = textual_strategy(compilation, WAY_TEXT, NULL);
        return attempt(compilation, &strategy);
    }
    if (!may_use_includes(compilation)) {
        return serve_units_or_fall_back(job, NULL);
    }
    const char *why = why_not_as_includes(job);
    return why ? serve_units_or_fall_back(job, why) : serve_includes(job);
}

bool foresee_strategy(Strategy *strategy, Job *job)
{
    Compilation *compilation = &job->compilation;
    const Source *source = &compilation->source;
    if (!needs_reading(job)) {
        return false;
    }
    job_read_source(job);
    if (job->named_imports) {
        return false;
    }
    if (source->textual->has_header_imports && toolchain_has_modules(compilation->toolchain) &&
        (source->written->has_cycle || !may_use_includes(compilation) ||
         why_not_as_includes(job))) {
        return false;
    }
    *strategy = textual_strategy(compilation, WAY_TEXT, NULL);
    return choose_pch(strategy, job) == COMPILE_OK;
}

CompileStatus serve_anew(Job *job)
{
    Compilation *compilation = &job->compilation;
    job_read_source(job);
    forget_attempts(compilation);
    CompileStatus status = provide_std(compilation, job->named_imports);
    if (status != COMPILE_OK) {
        return status;
    }

    forget_attempts(compilation);
    if (!compilation->source.textual->has_header_imports) {
        return may_take_pch(job) ? serve_includes(job) : pass_through(job);
    }
    status = serve_imports(job);

    // The compiler gets every option all the same, for the source and for its units.
    if (compilation->setup->doubt) {
        const char *warning = string_format(
            compilation->arena,
            "humigrate: warning: %s: %s, so its header units may be wrong [toolchain]\n",
            compilation->command->file, compilation->setup->doubt);
        Text *errors = &compilation->result->process.errors;
        *errors = text_concatenate(compilation->arena, text_of(warning), *errors);
    }
    return status;
}

CompileStatus serve_known(Job *job, const Strategy *strategy)
{
    forget_attempts(&job->compilation);
    CompileStatus status = provide_std(&job->compilation, strategy->imports);
    return status == COMPILE_OK ? serve(job, strategy) : status;
}
