// The first stage: preprocesses one source, and judges each include that it could convert.
#include "rules/context/rulings.h"
#include "rules/import_form/guarded_import.h"
#include "rules/module_import/module_import.h"
#include "rules/stages/stages.h"
#include "rules/state/history.h"

typedef struct {
    Site site;
    const Hazard *hazard; // NULL when the include may be converted
    size_t tokens;        // how many were read for the include
    uint64_t alone;       // the closure of its header's unit, if it may be converted
} IncludeVerdict;

// What the survey of one source has found, as a value that a later analysis can take again.
typedef struct {
    Translation outline; // the source's inclusions, without steps or sites
    VEC(IncludeVerdict) verdicts;
    SourceTraits traits;
} SurveyResult;

// Reports the files that cannot be preprocessed. After a missing header, a macro that cannot be
// evaluated is no fault of the file's.
static void report_faults(const Task *task, const Translation *translation)
{
    bool lacks_header = false;
    vec_each (fault, &translation->faults) {
        lacks_header |= fault->kind == FAULT_MISSING_HEADER;
        if (fault->kind == FAULT_MALFORMED && !lacks_header && !fault->file->outline.fault) {
            state_file(task, fault->file)->is_malformed = true;
            state_diagnose(
                task, fault->file, (Diagnostic){fault->offset, SEVERITY_ERROR},
                hazard_new(&task->worker->job, RULE_MALFORMED_FILE, "%s", fault->message));
        }
    }
}

// The innermost header around an inclusion, or NULL. A source that a header includes is part of
// that header.
static const Inclusion *header_around(const Translation *translation, int32_t index)
{
    for (; index > 0; index = translation->inclusions.items[index].parent) {
        if (!file_kind_is_source(translation->inclusions.items[index].file->kind)) {
            return &translation->inclusions.items[index];
        }
    }
    return NULL;
}

static bool may_rewrite(const Task *task, const FileRecord *record)
{
    const File *file = record->file;
    return file_kind_is_source(file->kind) || (task->analysis->input.policy->rewrites_headers &&
                                               record->is_selected && file->kind != FILE_FRAGMENT);
}

// The hazard of an include that stands where no import may, and cannot be moved from there.
static Hazard *check_place(const RuleContext *context, const Site *site)
{
    Arena *arena = context->arena;
    const Translation *textual = context->textual;
    bool is_in_source = file_kind_is_source(site->file->kind);
    const Inclusion *header = is_in_source ? header_around(textual, site->inclusion) : NULL;
    if (header) {
        return hazard_new(arena, RULE_IN_HEADER, "this file is included by the header %s",
                          header->file->name);
    }
    if (site_is_in_purview(site)) {
        return hazard_new(arena, RULE_MODULE_PURVIEW, "it is in a module's purview");
    }
    const char *guard = context->policy->guard;
    const Directive *directive = file_directive(site->file, site->action->directive);
    if (guard && guard_branch_around(site->file, directive, guard) == GUARD_UNDEFINED &&
        !is_in_import_guard(arena, site->file, directive->start, guard)) {
        return hazard_set_remedy(
            hazard_new(arena, RULE_SUPPRESSED, "it is only read when %s is not defined", guard),
            "Keep the include, or move it out of that conditional.");
    }
    if (site_is_in_fragment(textual, site)) {
        return guard ? hazard_new(arena, RULE_GLOBAL_MODULE_FRAGMENT,
                                  "no guarded import can stand in a global module fragment")
                     : NULL;
    }
    return site->part == PART_GLOBAL_FRAGMENT && is_in_source
               ? hazard_new(arena, RULE_GLOBAL_MODULE_FRAGMENT,
                            "this file is in a global module fragment, and it cannot move")
               : NULL;
}

static const Hazard *check_conversion(const Task *task, RuleContext *context, const Site *site)
{
    Hazard *hazard = check_place(context, site);
    if (!hazard) {
        hazard = check_include_site(context, site);
    }
    if (hazard && !state_doubt(task, context, site, hazard)) {
        return hazard;
    }
    bool must_move = site_is_in_fragment(context->textual, site);
    return must_move ? check_can_leave(context->arena, context->textual, site) : NULL;
}

static IncludeVerdict judge_include(const Task *task, RuleContext *context, const SourceJob *job,
                                    const Site *site)
{
    IncludeVerdict verdict = {*site};
    if (context->policy->weighs_includes || task->analysis->input.histories) {
        verdict.tokens = translation_count_tokens(context->textual, site);
    }

    const char *source = job->source->file->name;
    bool is_module_line = module_for_line(task, context, job, site) ||
                          (job->has_judged_std && is_std_line(context, site));
    if (job->imports_own_module && !is_module_line) {
        verdict.hazard =
            hazard_new(context->arena, RULE_BESIDE_MODULE,
                       context->policy->is_project ? "%s is in a project of named modules"
                                                   : "%s imports a named module of the project",
                       source);
    } else if (!is_module_line && !is_std_line(context, site)) {
        verdict.hazard = check_conversion(task, context, site);
        if (!verdict.hazard) {
            const Unit *unit = unit_for(task->worker, site->found, job->setup, MODE_TEXTUAL);
            verdict.alone = unit->translation.inclusions.items[0].closure;
        }
    } else if (site->inclusion != 0) {
        Hazard *hazard =
            hazard_new(context->arena, RULE_IN_HEADER,
                       "%s includes this file, and modules are imported only by sources", source);
        verdict.hazard = hazard_set_remedy(hazard, "Keep the include.");
    }
    return verdict;
}

static void note_verdict(const Task *task, const SourceJob *job, const IncludeVerdict *verdict)
{
    const Site *site = &verdict->site;
    IncludeRecord *include = state_reach(task, site);
    if (task->analysis->input.policy->weighs_includes) {
        include->tokens += verdict->tokens;
    }
    if (verdict->hazard) {
        state_keep(task, site, verdict->hazard);
    } else if (verdict->alone != 0) {
        state_file(task, site->found->file)->is_wanted = true;
        contagion_note_unit(task, verdict->alone, job->setup);
    }
}

// A header that a purview includes may hold no import at all ([cpp.import]).
static const Hazard *check_in_purview(Arena *arena, const Translation *textual,
                                      const Inclusion *header)
{
    const Inclusion *outermost = translation_outermost(textual, header);
    bool is_in_purview =
        vec_any(site, &textual->sites,
                site->inclusion == 0 && site_is_include(site) && site_is_in_purview(site) &&
                    site->action->offset == outermost->offset);
    return is_in_purview ? hazard_new(arena, RULE_MODULE_PURVIEW,
                                      "%s includes this header in a module's purview",
                                      textual->main_file->name)
                         : NULL;
}

// Notes the files that a source reaches, and keeps all includes of those that may have no import.
// A flag that is set already is not written again, because all threads share these records.
static void note_files(const Task *task, SourceJob *job, const Translation *textual,
                       const Hazard *language)
{
    vec_each (inclusion, &textual->inclusions) {
        FileRecord *record = state_file(task, inclusion->file);
        if (!record->is_reached) {
            record->is_reached = true;
        }
        if (job->setup->toolchain->language == LANGUAGE_CXX && !record->is_reached_from_cxx) {
            record->is_reached_from_cxx = true;
        }
        if (toolchain_has_modules(job->setup->toolchain)) {
            state_note_reader(task, &record->first_reader);
        }
        if (file_kind_is_source(inclusion->file->kind)) {
            vec_push(&task->worker->arena, &job->rewritable, record);
        }

        bool may_be_in_purview =
            !language && textual->declaration && inclusion->parent != NO_INCLUSION;
        const Hazard *hazard =
            may_be_in_purview ? check_in_purview(&task->worker->job, textual, inclusion) : language;
        if (hazard && may_rewrite(task, record)) {
            state_rank(task, &record->whole_file, hazard);
        }
    }
    if (textual->declaration && textual->declaration->inclusion == 0) {
        FileRecord *record = state_file(task, textual->main_file);
        record->declaration = textual->declaration->action;
        record->has_fragment = textual->declaration->part == PART_GLOBAL_FRAGMENT;
    }
}

static SourceTraits traits_of(RuleContext *context)
{
    const Translation *textual = context->textual;
    return (SourceTraits){
        .needs_simulation = textual->is_order_sensitive || textual->leaks.count > 0 ||
                            textual->has_module_lines || context->policy->judges_third_party,
        .needs_compiler_checks = textual->has_never_merged || has_pragma_with_lookahead(textual) ||
                                 toolchain_merges_badly(textual->setup->toolchain),
        .has_premature_uses = context->candidates && premature_uses_of(context)->count > 0,
        .has_once_files = textual->has_once_files,
    };
}

// Whether survey_forms has found nothing in the file, and never will.
static bool is_plain(const FileRecord *record)
{
    return !record->defines_import_macro && (!record->is_selected || record->has_plain_form);
}

// Whether the verdicts on its includes are all that the source has added to the state.
static bool has_only_verdicts(const Task *task, const Translation *textual)
{
    return policy_only_converts(task->analysis->input.policy) && !textual->has_module_lines &&
           textual->unusual.count == 0 &&
           !vec_any(fault, &textual->faults, fault->kind == FAULT_MALFORMED) &&
           !vec_any(each, &textual->inclusions, !is_plain(state_file(task, each->file)));
}

const Unit *add_unit_inputs(FileList *inputs, Worker *worker, const Setup *setup,
                            const Inclusion *inclusion)
{
    const Found *header = &(Found){inclusion->file, inclusion->file->folder};
    const Unit *unit = unit_for(worker, header, setup, MODE_TEXTUAL);
    if (unit->translation.inclusions.items[0].closure != inclusion->closure) {
        vec_append_each(&worker->job, inputs, each, &unit->translation.inclusions, each->file);
    }
    return unit;
}

static void remember(Worker *worker, const HistoryKey *key, const SurveyResult *result,
                     const Translation *textual)
{
    Arena *arena = &worker->arena;
    SurveyResult *kept = arena_new(arena, SurveyResult);
    *kept = (SurveyResult){{textual->main_file, textual->setup}, .traits = result->traits};
    vec_copy(arena, &kept->outline.inclusions, &textual->inclusions);
    vec_copy(arena, &kept->verdicts, &result->verdicts);

    FileList inputs = vec_clone(&worker->job, &textual->files);
    vec_each (verdict, &kept->verdicts) {
        verdict->hazard = verdict->hazard ? hazard_copy(arena, verdict->hazard) : NULL;
        if (verdict->site.target != NO_INCLUSION) {
            add_unit_inputs(&inputs, worker, textual->setup,
                            &textual->inclusions.items[verdict->site.target]);
        }
    }
    history_add(worker, key, &inputs, kept);
}

static void survey_includes(const Task *task, RuleContext *context, SourceJob *job,
                            const HistoryKey *key)
{
    const Translation *textual = context->textual;
    SurveyResult result = {0};
    job->imports_own_module = survey_import_modules(task, context, job);
    vec_each (site, &textual->sites) {
        if (site_is_include(site) && site->file->in_tree &&
            may_rewrite(task, state_file(task, site->file)) &&
            !include_is_guarded_for_module(context->policy, site->file, site->action->directive)) {
            IncludeVerdict verdict = judge_include(task, context, job, site);
            note_verdict(task, job, &verdict);
            vec_push(context->arena, &result.verdicts, verdict);
        }
    }
    if (!job->imports_own_module) {
        survey_import_std(task, context, job);
    }
    const LockEntry *refusal =
        lock_has_imports(context->policy->lock)
            ? find_ruling(context->policy, entry_of_module_refusal(context->policy, textual))
            : NULL;
    if (refusal) {
        keep_replaceable_lines(task, state_file(task, textual->main_file),
                               hazard_of_refusal(context->arena, refusal));
    }
    contagion_note_variants(task, textual);
    job->traits = result.traits = traits_of(context);
    if (key->histories && has_only_verdicts(task, textual)) {
        remember(task->worker, key, &result, textual);
    }
}

void survey_source(Task *task)
{
    static const char TOPIC[] = "survey";
    Worker *worker = task->worker;
    const AnalysisInput *input = &task->analysis->input;
    SourceJob *job = task_take_job(task, task->index);
    const Found *source = search_source(worker, job->command->file);
    job->setup = source->file ? history_setup(worker, input->histories, job->command) : NULL;
    if (!job->setup) {
        return;
    }
    job->source = source;
    HistoryKey key = {input->histories, TOPIC, source, job->setup, input->policy};
    const SurveyResult *known = history_recall(worker, &key);
    if (known) {
        note_files(task, job, &known->outline, NULL);
        vec_each (verdict, &known->verdicts) {
            note_verdict(task, job, verdict);
        }
        contagion_note_variants(task, &known->outline);
        job->traits = known->traits;
        return;
    }

    const Translation *textual = job_translate(task, job, MODE_TEXTUAL);
    Site whole = {.end_step = textual->steps.count};
    task->analysis->tokens_surveyed += translation_count_tokens(textual, &whole);

    RuleContext context = task_rule_context(task, textual);
    const Hazard *language = check_language(&worker->job, source->file, job->setup);
    if (!language && context.policy->imports_std) {
        language = check_has_std_module(&worker->job, job->setup);
    }
    note_files(task, job, textual, language);
    if (job->setup->toolchain->language != LANGUAGE_CXX) {
        return;
    }

    report_faults(task, textual);
    if (!input->policy->reverses) {
        survey_forms(task, textual, textual->inclusions.count);
    }
    if (textual->has_module_lines || textual->unusual.count > 0) {
        survey_imports(task, &context, job);
    }
    if (input->policy->reverses) {
        survey_module_reversal(task, &context, job);
    } else if (!language) {
        survey_includes(task, &context, job, &key);
    }
}
