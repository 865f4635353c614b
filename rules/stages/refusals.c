// verify-failed: what the compiler has said about an outcome, taken into the ledger.
#include "rules/stages/stages.h"

StringList analysis_files_of(Analysis *analysis, Arena *arena, size_t command, unsigned thread)
{
    Worker *worker = &analysis->input.engine->workers[thread];
    const Job *job = &analysis->jobs[command];
    StringList names = {0};
    if (job->source) {
        const Translation *pasted = translate(worker, job->source, job->setup, WORLD_PASTED);
        vec_each (file, &pasted->files) {
            if ((*file)->in_tree) {
                vec_push(arena, &names, (*file)->name);
            }
        }
        worker_end_job(worker);
    }
    return names;
}

void analysis_refuse(Analysis *analysis, const Finding *conversion, const char *header,
                     const char *message)
{
    Worker *worker = analysis->input.engine->workers;
    Hazard *hazard = hazard_new(&worker->job, RULE_VERIFY_FAILED, "%s", message);
    hazard->cause = header;
    if (header) {
        ledger_rule(analysis, worker, &ledger_named(analysis, worker, header)->contagion, hazard,
                    analysis_rank(analysis, 0));
    } else {
        FileRecord *record = ledger_named(analysis, worker, conversion->place.path);
        Verdict *verdict = &record->verdicts[outline_directive_after(&record->file->outline,
                                                                     conversion->place.offset)];
        ledger_rule(analysis, worker, &verdict->ruling, hazard, analysis_rank(analysis, 0));
    }
    worker_end_job(worker);
}

void analysis_note_unverified(Analysis *analysis, size_t command, const char *message)
{
    Worker *worker = analysis->input.engine->workers;
    Hazard *hazard = hazard_new(&worker->job, RULE_TOOLCHAIN, "%s", message);
    hazard_set_remedy(hazard, "Make it compile with the database's flags, and verify again.");
    ledger_report(analysis, worker, analysis->jobs[command].source->file,
                  (Report){.severity = SEVERITY_WARNING}, hazard, command);
    worker_end_job(worker);
}
