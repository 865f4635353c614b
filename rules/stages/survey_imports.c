// The imports that the code has already: where they stand, what they depend on, and what only all
// together show.
#include "rewrite/toolchain/standard_library.h"
#include "rules/import_form/form.h"
#include "rules/import_form/guarded_import.h"
#include "rules/include_checks/macro_lost.h"
#include "rules/module_import/module_import.h"
#include "rules/stages/stages.h"

Severity severity_at_import(const Hazard *hazard)
{
    if (rule_of(hazard->rule)->is_accepted_at_import || hazard->is_waived) {
        return SEVERITY_NOTE;
    }
    return hazard->may_be_harmless || hazard->is_guess ? SEVERITY_WARNING : SEVERITY_ERROR;
}

static void report_at_import(const Task *task, const Site *site, const Hazard *hazard)
{
    Diagnostic diagnostic = {site->action->offset, severity_at_import(hazard), site->found->file};
    state_diagnose(task, site->file, diagnostic, hazard);
}

// An import is judged like an include in its place. What would keep that include is reported.
static void judge_imports(const Task *task, RuleContext *context, const Translation *written)
{
    vec_each (site, &context->textual->sites) {
        bool counts = site->action->kind == ACTION_IMPORT_HEADER && !site->scope &&
                      state_file(task, site->file)->is_selected;
        const Hazard *hazard = counts ? check_include_site(context, site) : NULL;
        if (hazard && is_left_to_compiler(context, site, hazard) &&
            severity_at_import(hazard) != SEVERITY_NOTE) {
            ImportRecord *import = state_import(task, site);
            import->header = site->found->file;
            state_rank(task, &import->doubt, hazard);
        } else if (hazard) {
            report_at_import(task, site, hazard);
        }
    }

    bool could_differ = context->textual->is_order_sensitive || context->textual->leaks.count > 0;
    Blame blame = could_differ && !written->has_cycle
                      ? check_macro_flow(&context->reference, written, SUSPECT_FAULTY_IMPORT)
                      : (Blame){0};
    if (blame.site && blame.hazard->rule != RULE_MACRO_CONFLICT) {
        report_at_import(task, blame.site, blame.hazard);
    }
}

static void add_to_graph(const Task *task, const Translation *written, const Translation *textual,
                         const Site *site)
{
    Analysis *analysis = task->analysis;
    Arena *arena = &task->worker->arena;
    const Action *action = site->action;
    const Action *declaration = translation_declaration(written);
    File *unit = written->main_file;
    const uintptr_t key[] = {(uintptr_t)unit, (uintptr_t)site->file, action->offset};
    if (!state_is_new(task, KEY_OF(key))) {
        return;
    }

    pthread_mutex_lock(&analysis->lock);
    if (action_provides_module(action) && textual) {
        Provider provider = {module_name(arena, action, NULL), unit, action->offset,
                             action->is_exported};
        vec_copy(arena, &provider.steps, &textual->steps);
        vec_push(arena, &analysis->graph.providers, provider);
    } else if (action->kind == ACTION_IMPORT_MODULE || site_header(site)) {
        vec_push(arena, &analysis->graph.edges,
                 (ImportEdge){unit, site->file, action->offset, site_header(site),
                              site->found ? NULL : module_name(arena, action, declaration),
                              action->is_exported});
    }
    pthread_mutex_unlock(&analysis->lock);
}

// Checks where each import stands. `textual` is NULL for a header unit, and `may_be_imported` is
// false for a plain source, which can be in no cycle.
static void survey_sites(const Task *task, const Translation *written, const Translation *textual,
                         bool may_be_imported)
{
    Arena *job = &task->worker->job;
    PlacedHazardList errors = check_written_macros(job, written);
    vec_each (site, &written->sites) {
        ActionKind kind = site->action->kind;
        bool is_import = kind == ACTION_IMPORT_HEADER || kind == ACTION_IMPORT_MODULE;
        if (is_import && site_is_in_fragment(written, site) && !site->scope) {
            state_file(task, site->file)->declaration = translation_declaration(written);
            Hazard *hazard = check_can_leave(job, written, site);
            ImportRecord *import = state_import(task, site);
            import->is_in_fragment = true;
            if (hazard) {
                state_rank(task, &import->unmovable, hazard);
            }
        } else if (is_import) {
            vec_push(job, &errors, check_placement(job, written, site));
        }
        if (may_be_imported && (is_import || kind == ACTION_MODULE)) {
            add_to_graph(task, written, textual, site);
        }
    }
    state_diagnose_errors(task, errors);
}

// Checks the imports in a source's units. A unit is checked once, by whichever source comes to it
// first, so its rank is no source's.
static void survey_units(const Task *task, const Translation *written)
{
    vec_each (unit, &written->imported) {
        const Translation *alone = &(*unit)->translation;
        const void *key[] = {(*unit)->file, alone->setup};
        if (alone->has_module_lines && !alone->declaration &&
            (alone->has_cycle || state_is_new(task, KEY_OF(key)))) {
            survey_sites(&(Task){task->analysis, task->worker}, alone, NULL, true);
        }
    }
}

static Hazard *check_reversible_line(Arena *arena, const Site *site)
{
    const Action *action = site->action;
    if (action->is_exported || site_is_in_purview(site)) {
        Hazard *hazard =
            hazard_new(arena, RULE_MODULE_PURVIEW, "an include here would %s",
                       action->is_exported ? "export nothing"
                                           : "attach the header's declarations to the module");
        return hazard_set_remedy(hazard, "Keep the import.");
    }
    if (!import_is_plain(arena, site->file, action)) {
        Hazard *hazard = hazard_new(arena, RULE_IMPORT_ONE_LINE,
                                    "it is not a plain import on a line of its own");
        return hazard_set_remedy(hazard,
                                 "Run humigrate on the file first, and remove any attribute.");
    }
    return NULL;
}

// What only keeps a header from being a unit is no obstacle to including it.
static bool changes_meaning(const Hazard *hazard)
{
    return !rule_of(hazard->rule)->is_safe_as_include && !hazard->is_waived && !hazard->is_guess;
}

// For --to-include: judges whether each header import could be an include.
static void survey_reversals(const Task *task, RuleContext *context, const Translation *written)
{
    // Only the first difference is known, so behind it any unit that undefines a macro is suspect.
    Blame blame = check_macro_flow(&context->reference, written, SUSPECT_EVERY_IMPORT);
    vec_each (site, &context->textual->sites) {
        if (site->action->kind != ACTION_IMPORT_HEADER) {
            continue;
        }

        const Hazard *hazard = check_reversible_line(context->arena, site);
        if (!hazard) {
            hazard = check_include_site(context, site);
        }
        const File *header = site_header(site);
        if (blame.site && (!hazard || !changes_meaning(hazard)) && header && header->in_tree) {
            const Unit *unit = unit_for(task->worker, site->found, written->setup, MODE_TEXTUAL);
            bool is_blamed = site->file == blame.site->file &&
                             site->action->offset == blame.site->action->offset;
            hazard = is_blamed || unit->translation.is_order_sensitive ? blame.hazard : NULL;
        }
        if (hazard && changes_meaning(hazard)) {
            state_rank(task, &state_import(task, site)->irreversible, hazard);
        }
    }
}

void survey_imports(const Task *task, RuleContext *context, SourceJob *job)
{
    const Translation *written = context->textual->has_header_imports
                                     ? job_translate(task, job, MODE_WRITTEN)
                                     : context->textual;
    vec_each (site, &context->textual->sites) {
        const uintptr_t key[] = {(uintptr_t)site->file, site->action->offset};
        if (site->action->kind == ACTION_IMPORT_HEADER && state_is_new(task, KEY_OF(key))) {
            state_import(task, site);
        }
        if (action_imports_std(site->action) ||
            policy_module(context->policy, action_imported_module(site->action))) {
            state_file(task, site->file)->imports_module = true;
        }
    }
    if (context->policy->reverses) {
        survey_reversals(task, context, written);
        survey_std_reversal(task, context);
        return;
    }

    survey_sites(task, written, context->textual, written->declaration != NULL);
    survey_units(task, written);
    job->imports_headers = context->textual->has_header_imports;
    if (job->imports_headers) {
        judge_imports(task, context, written);
    }
    job->imports_modules =
        vec_any(site, &written->sites,
                site->action->kind == ACTION_IMPORT_MODULE || site->action->kind == ACTION_MODULE);
}

// Only the file's own findings count: it may be for another platform, and so may what it includes.
void survey_unreached(Task *task)
{
    const FileRecord *record =
        state_file_named(task, task->analysis->input.selected->items[task->index]);
    if (!record || record->is_reached || !record->is_selected || record->file->kind == FILE_C ||
        !(record->defines_import_macro || file_may_have_imports(record->file, &(SymbolList){0}))) {
        return;
    }

    const Found *found = search_source(task->worker, record->file->path);
    const Setup *setup = task_any_setup(task);
    const Translation *textual = task_translate(task, found, setup, MODE_TEXTUAL);
    survey_forms(task, textual, 1);
    if (textual->has_module_lines && record->file->kind != FILE_FRAGMENT) {
        const Translation *written = task_translate(task, found, setup, MODE_WRITTEN);
        survey_sites(task, written, textual, true);
        survey_units(task, written);
    }
}

static void survey_module_macros(Task *task)
{
    const SourceJob *job = task_take_job(task, task->index);
    if (job->imports_modules) {
        RuleContext context = task_rule_context(task, job_translate(task, job, MODE_TEXTUAL));
        const Translation *written = job_translate(task, job, MODE_WRITTEN);
        state_diagnose_errors(
            task, check_module_macros(&context, written, &task->analysis->graph, task->context));
    }
}

void survey_import_graph(Analysis *analysis)
{
    Task task = analysis_task(analysis);
    state_diagnose_errors(&task, check_import_graph(&task.worker->job, &analysis->graph));
    worker_end_job(task.worker);

    Map library_macros = {0};
    library_index_macros(&library_macros, &analysis->arena);
    analysis_for_each(analysis, "checking modules", analysis->job_count, survey_module_macros,
                      &library_macros);
}
