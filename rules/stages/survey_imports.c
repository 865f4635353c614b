// The imports that the code has already: where they stand, and what they depend on.
#include "rules/form/form.h"
#include "rules/module/fragment.h"
#include "rules/stages/stages.h"

typedef struct {
    Analysis *analysis;
    Worker *worker;
    size_t rank;
    const Translation *pasted; // of the module unit that is surveyed, if it is one
} Survey;

static void note_departure(const Survey *survey, const Translation *written, const Site *site)
{
    ledger_record(survey->analysis, survey->worker, site->file)->declaration =
        translation_declaration(written);
    Hazard *hazard = check_can_leave(&survey->worker->job, written, site);
    ImportRecord *import = ledger_import(survey->analysis, survey->worker, site);
    import->is_in_fragment = true;
    if (hazard) {
        ledger_rule(survey->analysis, survey->worker, &import->departure, hazard, survey->rank);
    }
}

// Compilers accept the notes. What merely keeps this import from being judged is no fault of its
// own.
static Severity severity_at_import(const Site *site, const Hazard *hazard)
{
    switch (hazard->rule) {
    case RULE_INTERNAL_LINKAGE:
    case RULE_SYSTEM_HEADER:
    case RULE_TEXTUAL_HEADER:
        return SEVERITY_NOTE;
    case RULE_UNRESOLVED_HEADER:
        return hazard->is_harmless_here ? SEVERITY_NOTE
               : site->found->file      ? SEVERITY_WARNING
                                        : SEVERITY_ERROR;
    default:
        return hazard->is_harmless_here ? SEVERITY_WARNING : SEVERITY_ERROR;
    }
}

static void report_at_import(const Survey *survey, const Site *site, const Hazard *hazard)
{
    Report report = {.offset = site->action->offset,
                     .severity = severity_at_import(site, hazard),
                     .header = site->found->file};
    ledger_report(survey->analysis, survey->worker, site->file, report, hazard, survey->rank);
}

// An import is judged as the include that it replaces would be, and what would keep that is a
// fault.
static void judge_imports(const Survey *survey, Judge *judge, const Translation *written)
{
    vec_each (site, &judge->pasted->sites) {
        bool counts = site->action->kind == ACTION_IMPORT_HEADER && !site->scope &&
                      ledger_record(survey->analysis, survey->worker, site->file)->is_selected;
        const Hazard *hazard = counts ? judge_site(judge, site) : NULL;
        if (hazard) {
            report_at_import(survey, site, hazard);
        }
    }

    bool could_differ = judge->pasted->is_order_sensitive || judge->pasted->leaks.count > 0;
    Blame blame = could_differ && !written->has_cycle
                      ? check_macro_flow(&judge->baseline, written, SUSPECT_FAULTY_IMPORT)
                      : (Blame){0};
    if (blame.site && blame.hazard->rule != RULE_MACRO_CONFLICT) {
        report_at_import(survey, blame.site, blame.hazard);
    }
}

// `may_be_imported` is false for a plain source, which can be in no cycle.
static void survey_sites(const Survey *survey, const Translation *written, bool may_be_imported)
{
    Arena *job = &survey->worker->job;
    PlacedHazardList errors = check_written_macros(job, written);
    vec_each (site, &written->sites) {
        ActionKind kind = site->action->kind;
        bool is_import = kind == ACTION_IMPORT_HEADER || kind == ACTION_IMPORT_MODULE;
        if (is_import && site_is_in_fragment(written, site) && !site->scope) {
            note_departure(survey, written, site);
        } else if (is_import) {
            vec_push(job, &errors, check_placement(job, written, site));
        }
        if (may_be_imported && (is_import || kind == ACTION_MODULE)) {
            survey_add_to_graph(survey->analysis, survey->worker, written, survey->pasted, site);
        }
    }
    ledger_report_errors(survey->analysis, survey->worker, errors, survey->rank);
}

// A unit is checked once, by whichever source comes to it first, so its rank is no source's.
static void survey_units(Analysis *analysis, Worker *worker, const Translation *written)
{
    Survey survey = {analysis, worker, 0};
    vec_each (unit, &written->imported) {
        if ((*unit)->translation.has_module_lines && !(*unit)->translation.declaration &&
            unit_claim(*unit)) {
            survey_sites(&survey, &(*unit)->translation, true);
        }
    }
}

void survey_imports(Analysis *analysis, Judge *judge, Job *job, size_t rank)
{
    Worker *worker = judge->worker;
    const Translation *written = judge->pasted->has_header_imports
                                     ? translate(worker, job->source, job->setup, WORLD_WRITTEN)
                                     : judge->pasted;
    vec_each (site, &judge->pasted->sites) {
        const uintptr_t key[] = {(uintptr_t)site->file, site->action->offset};
        if (site->action->kind == ACTION_IMPORT_HEADER &&
            ledger_is_new(analysis, worker, KEY_OF(key))) {
            ledger_import(analysis, worker, site);
        }
    }
    if (analysis->input.policy->reverses) {
        survey_reversals(analysis, judge, written, rank);
        return;
    }

    Survey survey = {analysis, worker, rank, judge->pasted};
    survey_sites(&survey, written, written->declaration != NULL);
    survey_units(analysis, worker, written);
    job->imports_headers = judge->pasted->has_header_imports;
    if (job->imports_headers) {
        judge_imports(&survey, judge, written);
    }
    vec_each (site, &written->sites) {
        job->imports_modules |=
            site->action->kind == ACTION_IMPORT_MODULE || site->action->kind == ACTION_MODULE;
    }
}

// Only the file's own findings count: it may be for another platform, and so may what it includes.
void survey_unreached(Analysis *analysis, Worker *worker, size_t index, void *context)
{
    (void)context;
    const FileRecord *record =
        ledger_named(analysis, worker, analysis->input.selected->items[index]);
    const File *file = record ? record->file : NULL;
    if (!record || record->is_reached || !record->is_selected || file->kind == FILE_C ||
        !(record->defines_import_macro || file_may_have_imports(file, &(SymbolList){0}))) {
        return;
    }

    const Found *found = search_source(worker, file->path);
    const Setup *setup = analysis_any_setup(analysis, worker);
    const Translation *pasted = translate(worker, found, setup, WORLD_PASTED);
    survey_forms(analysis, worker, pasted, 1, 0);
    if (pasted->has_module_lines && file->kind != FILE_FRAGMENT) {
        const Translation *written = translate(worker, found, setup, WORLD_WRITTEN);
        survey_sites(&(Survey){analysis, worker, 0, pasted}, written, true);
        survey_units(analysis, worker, written);
    }
}
