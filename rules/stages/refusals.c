// verify-failed: what the compiler has said about an outcome, taken into the analysis.
#include "rules/context/rulings.h"
#include "rules/import_form/comments.h"
#include "rules/module_import/module_import.h"
#include "rules/stages/stages.h"

FileList analysis_files_of(Analysis *analysis, Arena *arena, size_t command, unsigned thread)
{
    Task task = {analysis, &analysis->input.engine->workers[thread]};
    const SourceJob *job = &analysis->jobs[command];
    FileList files = {0};
    if (job->source) {
        const Translation *textual = job_translate(&task, job, MODE_TEXTUAL);
        vec_append_if(arena, &files, file, &textual->files, (*file)->in_tree);
        worker_end_job(task.worker);
    }
    return files;
}

static LockEntry refusal_of(const Task *task, const Translation *source, const Fix *conversion,
                            RefusalScope scope)
{
    const Policy *policy = task->analysis->input.policy;
    if (conversion->kind == FIX_DROP) {
        return entry_of_module_refusal(policy, source);
    }
    const Site *site = vec_find(each, &source->sites, site_header(each) == conversion->header);
    const Found *header =
        site ? site->found : search_source(task->worker, conversion->header->path);
    return entry_of_refusal(policy, scope == REFUSE_HEADER ? NULL : conversion->file,
                            unit_for(task->worker, header, source->setup, MODE_TEXTUAL));
}

// A refusal that this run has made or confirmed stands, although another source has passed.
static void forget_refusal(Lock *lock, LockEntry refusal)
{
    LockEntry *known = lock_find(lock, refusal.digest);
    if (known && !known->is_current) {
        known->ruling = RULING_NONE;
    }
}

void analysis_accept(Analysis *analysis, size_t command, const FixList *conversions)
{
    Task task = analysis_task(analysis);
    const Policy *policy = analysis->input.policy;
    const Translation *source = job_translate(&task, &analysis->jobs[command], MODE_TEXTUAL);
    vec_each (each, conversions) {
        const Fix *fix = *each;
        forget_refusal(policy->lock, refusal_of(&task, source, fix, REFUSE_ONE));
        forget_refusal(policy->lock, refusal_of(&task, source, fix, REFUSE_HEADER));
        if (fix->is_doubted && fix->kind != FIX_DROP) {
            lock_put(policy->lock,
                     entry_of_import(policy, fix->file, fix->header, source_digest(source)));
        }
    }
    worker_end_job(task.worker);
}

void analysis_refuse(Analysis *analysis, size_t command, const Fix *conversion, RefusalScope scope,
                     const char *message)
{
    Task task = analysis_task(analysis);
    task_take_job(&task, 0);
    Hazard *hazard = hazard_new(&task.worker->job, RULE_VERIFY_FAILED, "%s", message);
    const Translation *source = job_translate(&task, &analysis->jobs[command], MODE_TEXTUAL);
    LockEntry entry = refusal_of(&task, source, conversion, scope);
    entry.reason = message;
    lock_put(analysis->input.policy->lock, entry);
    if (conversion->kind == FIX_DROP) {
        keep_replaceable_lines(&task, state_file(&task, conversion->file), hazard);
    } else if (scope == REFUSE_HEADER) {
        hazard->cause.name = conversion->header->name;
        state_rank(&task, &state_file(&task, conversion->header)->contagion, hazard);
    } else {
        size_t index = outline_directive_after(&conversion->file->outline, conversion->offset);
        state_rank(&task, &state_file(&task, conversion->file)->includes[index].kept, hazard);
    }
    worker_end_job(task.worker);
}

void analysis_note_unverified(Analysis *analysis, size_t command, const char *message)
{
    Task task = analysis_task(analysis);
    task.rank = command;
    Hazard *hazard = hazard_new(&task.worker->job, RULE_TOOLCHAIN, "%s", message);
    hazard_set_remedy(hazard, "Make it compile with the database's flags, and verify again.");
    state_diagnose(&task, analysis->jobs[command].source->file,
                   (Diagnostic){.severity = SEVERITY_WARNING}, hazard);
    worker_end_job(task.worker);
}

DoubtedImportList analysis_doubted_imports(const Analysis *analysis, Arena *arena,
                                           const FileList *files)
{
    DoubtedImportList doubted = {0};
    vec_each (file, files) {
        const FileRecord *record = state_find_file(analysis, *file);
        for (size_t index = 0; record && record->is_selected && index < record->imports.count;
             index++) {
            const ImportRecord *import = record->imports.items[index];
            const Action *action = import->action;
            if (import->doubt.hazard || (action->kind == ACTION_IMPORT_HEADER &&
                                         verified_mark(arena, *file, action->end))) {
                vec_push(arena, &doubted, (DoubtedImport){*file, action});
            }
        }
    }
    return doubted;
}

void analysis_rule_on_import(Analysis *analysis, size_t command, const DoubtedImport *import)
{
    Task task = analysis_task(analysis);
    task.rank = command;
    const Policy *policy = analysis->input.policy;
    const ImportRecord *record = state_import(&task, &(Site){import->action, import->file});
    const Hazard *doubt = record->doubt.hazard;
    Diagnostic diagnostic = {import->action->offset, SEVERITY_ERROR, record->header};
    if (import->harm) {
        Hazard *hazard = hazard_new(&task.worker->job, RULE_VERIFY_FAILED, "%s%s",
                                    doubt ? "" : "its comment no longer holds: ", import->harm);
        hazard_set_remedy(hazard, "Turn it back into an include, or mend the header.");
        state_diagnose(&task, import->file, diagnostic, hazard);
    } else if (doubt && import->is_compared) {
        const Translation *source = job_translate(&task, &analysis->jobs[command], MODE_TEXTUAL);
        lock_put(policy->lock,
                 entry_of_import(policy, import->file, record->header, source_digest(source)));
    } else if (doubt) {
        diagnostic.severity = severity_at_import(doubt);
        state_diagnose(&task, import->file, diagnostic, doubt);
    }
    worker_end_job(task.worker);
}
