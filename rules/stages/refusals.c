// verify-failed: what the compiler has said about an outcome, taken into the analysis.
#include "rules/form/mark.h"
#include "rules/library/library.h"
#include "rules/stages/stages.h"

FileList analysis_files_of(Analysis *analysis, Arena *arena, size_t command, unsigned thread)
{
    Task task = {analysis, &analysis->input.engine->workers[thread]};
    const Job *job = &analysis->jobs[command];
    FileList files = {0};
    if (job->source) {
        const Translation *textual = task_translate(&task, job->source, job->setup, WORLD_TEXTUAL);
        vec_each (file, &textual->files) {
            if ((*file)->in_tree) {
                vec_push(arena, &files, *file);
            }
        }
        worker_end_job(task.worker);
    }
    return files;
}

void analysis_refuse(Analysis *analysis, const Fix *conversion, RefusalScope scope,
                     const char *message)
{
    Task task = analysis_task(analysis);
    task_take_job(&task, 0);
    Hazard *hazard = hazard_new(&task.worker->job, RULE_VERIFY_FAILED, "%s", message);
    if (conversion->kind == FIX_DROP) {
        hazard_set_remedy(hazard, "Keep the includes, and list them under `textual` in "
                                  ".humigrate.yaml.");
        keep_library(&task, state_file(&task, conversion->file), hazard);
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

MarkedImportList analysis_marked_imports(const Analysis *analysis, Arena *arena,
                                         const FileList *files)
{
    MarkedImportList marked = {0};
    vec_each (file, files) {
        const FileRecord *record = state_find_file(analysis, *file);
        for (size_t index = 0; record && record->is_selected && index < record->imports.count;
             index++) {
            const Action *action = record->imports.items[index]->action;
            if (action->kind == ACTION_IMPORT_HEADER && has_verified_mark(arena, *file, action)) {
                vec_push(arena, &marked, (MarkedImport){*file, action});
            }
        }
    }
    return marked;
}

void analysis_refute_mark(Analysis *analysis, size_t command, const MarkedImport *import)
{
    Task task = analysis_task(analysis);
    task.rank = command;
    Hazard *hazard = hazard_new(&task.worker->job, RULE_VERIFY_FAILED,
                                "its comment no longer holds: %s", import->harm);
    hazard_set_remedy(hazard, "Turn it back into an include, or mend the header.");
    state_diagnose(&task, import->file, (Diagnostic){import->action->offset, SEVERITY_ERROR},
                   hazard);
    worker_end_job(task.worker);
}
