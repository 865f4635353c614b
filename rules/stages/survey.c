// The first stage: preprocesses one source, and judges each include that it could convert.
#include "rules/include/clang.h"
#include "rules/module/fragment.h"
#include "rules/stages/stages.h"

typedef struct {
    Analysis *analysis;
    Worker *worker;
    Job *job;
    size_t rank;
    Judge judge;
} Survey;

// After a missing header, a macro that cannot be evaluated is no fault of the file's.
static void report_faults(Survey *survey, const Translation *translation)
{
    bool lacks_header = false;
    vec_each (fault, &translation->faults) {
        lacks_header |= fault->kind == FAULT_MISSING_HEADER;
        if (fault->kind == FAULT_MALFORMED && !lacks_header && !fault->file->outline.fault) {
            ledger_record(survey->analysis, survey->worker, fault->file)->is_malformed = true;
            ledger_report(
                survey->analysis, survey->worker, fault->file,
                (Report){.offset = fault->offset, .severity = SEVERITY_ERROR},
                hazard_new(survey->judge.arena, RULE_MALFORMED_FILE, "%s", fault->message),
                survey->rank);
        }
    }
}

// A source that a header includes is part of that header.
static const Entry *header_around(const Translation *translation, int32_t index)
{
    for (; index > 0; index = translation->entries.items[index].parent) {
        if (!file_kind_is_source(translation->entries.items[index].file->kind)) {
            return &translation->entries.items[index];
        }
    }
    return NULL;
}

static bool may_rewrite(const Survey *survey, const FileRecord *record)
{
    const File *file = record->file;
    return file_kind_is_source(file->kind) || (survey->analysis->input.policy->rewrites_headers &&
                                               record->is_selected && file->kind != FILE_FRAGMENT);
}

static Hazard *check_place(Survey *survey, const Site *site)
{
    Arena *arena = survey->judge.arena;
    const Translation *pasted = survey->judge.pasted;
    bool is_in_source = file_kind_is_source(site->file->kind);
    const Entry *header = is_in_source ? header_around(pasted, site->entry) : NULL;
    if (header) {
        return hazard_new(arena, RULE_IN_HEADER, "this file is included by the header %s",
                          header->file->name);
    }
    if (site->part >= PART_PURVIEW) {
        return hazard_new(arena, RULE_MODULE_PURVIEW, "it is in a module's purview");
    }
    if (site_is_in_fragment(pasted, site)) {
        return survey->analysis->input.policy->guard
                   ? hazard_new(arena, RULE_GLOBAL_MODULE_FRAGMENT,
                                "no guarded import can stand in a global module fragment")
                   : NULL;
    }
    return site->part == PART_GLOBAL_FRAGMENT && is_in_source
               ? hazard_new(arena, RULE_GLOBAL_MODULE_FRAGMENT,
                            "this file is in a global module fragment, and it cannot move")
               : NULL;
}

static void survey_include(Survey *survey, const Site *site)
{
    if (!site->file->in_tree ||
        !may_rewrite(survey, ledger_record(survey->analysis, survey->worker, site->file))) {
        return;
    }

    Hazard *hazard = check_place(survey, site);
    hazard = hazard ? hazard : judge_site(&survey->judge, site);
    if (!hazard && site_is_in_fragment(survey->judge.pasted, site)) {
        hazard = check_can_leave(survey->judge.arena, survey->judge.pasted, site);
    }
    if (hazard) {
        ledger_keep(survey->analysis, survey->worker, site, hazard, survey->rank);
        return;
    }
    ledger_reach(survey->analysis, survey->worker, site);
    ledger_record(survey->analysis, survey->worker, site->found->file)->is_wanted = true;
    contagion_note_unit(survey->analysis, survey->worker,
                        unit_for(survey->worker, site->found, survey->job->setup, WORLD_PASTED));
}

// A header that a purview includes may hold no import at all ([cpp.import]).
static const Hazard *check_header_in_purview(Survey *survey, const Entry *entry)
{
    const Translation *pasted = survey->judge.pasted;
    const Entry *outermost = translation_outermost(pasted, entry);
    vec_each (site, &pasted->sites) {
        if (site->entry == 0 && site->action->kind == ACTION_INCLUDE &&
            site->part >= PART_PURVIEW && site->action->offset == outermost->offset) {
            return hazard_new(survey->judge.arena, RULE_MODULE_PURVIEW,
                              "%s includes this header in a module's purview", site->file->name);
        }
    }
    return NULL;
}

static void note_files(Survey *survey, const Hazard *language)
{
    const Translation *pasted = survey->judge.pasted;
    vec_each (entry, &pasted->entries) {
        FileRecord *record = ledger_record(survey->analysis, survey->worker, entry->file);
        if (!record->is_reached) {
            record->is_reached = true;
        }
        if (file_kind_is_source(entry->file->kind)) {
            vec_push(&survey->worker->arena, &survey->job->rewritable, record);
        }

        bool may_be_in_purview = !language && pasted->declaration && entry->parent != NO_ENTRY;
        const Hazard *hazard =
            may_be_in_purview ? check_header_in_purview(survey, entry) : language;
        if (hazard && may_rewrite(survey, record)) {
            ledger_rule(survey->analysis, survey->worker, &record->whole_file, hazard,
                        survey->rank);
        }
    }
    if (pasted->declaration && pasted->declaration->entry == 0) {
        ledger_record(survey->analysis, survey->worker, pasted->entries.items[0].file)
            ->declaration = pasted->declaration->action;
    }
}

void survey_source(Analysis *analysis, Worker *worker, size_t index, void *context)
{
    (void)context;
    Job *job = &analysis->jobs[index];
    Flags flags = flags_read(&worker->job, job->command);
    const Found *source = search_source(worker, job->command->file);
    if (!source->file || flags.language == LANGUAGE_OTHER) {
        return;
    }
    job->source = source;
    job->setup = setup_for(worker, &flags);

    const Translation *pasted = translate(worker, source, job->setup, WORLD_PASTED);
    Survey survey = {analysis, worker, job, analysis_rank(analysis, index),
                     analysis_judge(analysis, worker, pasted)};
    const Hazard *language = check_language(&worker->job, source->file, job->setup);
    report_faults(&survey, pasted);
    note_files(&survey, language);
    bool reverses = analysis->input.policy->reverses;
    if (flags.language == LANGUAGE_CXX && !reverses) {
        survey_forms(analysis, worker, pasted, pasted->entries.count, survey.rank);
    }
    if (flags.language == LANGUAGE_CXX &&
        (pasted->has_module_lines || pasted->rarities.count > 0)) {
        survey_imports(analysis, &survey.judge, job, survey.rank);
    }
    if (language || reverses) {
        return;
    }

    vec_each (site, &pasted->sites) {
        if (site->action->kind == ACTION_INCLUDE) {
            survey_include(&survey, site);
        }
    }
    contagion_note_sightings(analysis, worker, index, pasted);
    job->needs_rehearsal =
        pasted->is_order_sensitive || pasted->leaks.count > 0 || pasted->has_module_lines;
    job->needs_clang_checks = pasted->has_never_merged || has_pragma_with_lookahead(pasted);
    job->has_once_files = pasted->has_once_files;
}
