// The first stage: preprocesses one source, and judges each include that it could convert.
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

static Hazard *check_part(Survey *survey, const Site *site)
{
    Arena *arena = survey->judge.arena;
    if (site->part == PART_GLOBAL_FRAGMENT) {
        return hazard_new(arena, RULE_GLOBAL_MODULE_FRAGMENT, "it is in a global module fragment");
    }
    return site->part == PART_NONE
               ? NULL
               : hazard_new(arena, RULE_MODULE_PURVIEW, "it is in a module's purview");
}

static void survey_include(Survey *survey, const Site *site)
{
    if (!site->file->in_tree || !file_kind_is_source(site->file->kind)) {
        return;
    }

    const Entry *header = header_around(survey->judge.pasted, site->entry);
    Hazard *hazard = check_part(survey, site);
    if (header) {
        hazard = hazard_new(survey->judge.arena, RULE_IN_HEADER,
                            "this file is included by the header %s", header->file->name);
    }
    hazard = hazard ? hazard : judge_site(&survey->judge, site);
    if (hazard) {
        ledger_keep(survey->analysis, survey->worker, site, hazard, survey->rank);
        return;
    }
    ledger_reach(survey->analysis, survey->worker, site);
    ledger_record(survey->analysis, survey->worker, site->found->file)->is_wanted = true;
}

static void note_files(Survey *survey, const Translation *pasted, const Hazard *language)
{
    vec_each (entry, &pasted->entries) {
        if (file_kind_is_source(entry->file->kind)) {
            FileRecord *record = ledger_record(survey->analysis, survey->worker, entry->file);
            record->is_reached = true;
            vec_push(&survey->worker->arena, &survey->job->rewritable, record);
            if (language) {
                ledger_rule(survey->analysis, survey->worker, &record->whole_file, language,
                            survey->rank);
            }
        }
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
    note_files(&survey, pasted, language);
    if (language) {
        return;
    }

    vec_each (site, &pasted->sites) {
        if (site->action->kind == ACTION_INCLUDE) {
            survey_include(&survey, site);
        }
    }
    contagion_note_sightings(analysis, worker, index, pasted);
    job->needs_rehearsal =
        pasted->is_order_sensitive || pasted->leaks.count > 0 || pasted->has_header_imports;
}
