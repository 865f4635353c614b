#include "rules/stages/survey_result.h"

uint64_t mended_among(const void *context, const FileList *inputs)
{
    const char *mended = ((const Policy *)context)->mended;
    return mended && vec_any(file, inputs, string_equal((*file)->name, mended))
               ? text_hash(text_of(mended))
               : 0;
}

static HistoryKey key_for(const Task *task, const SourceJob *job)
{
    static const char TOPIC[] = "contribution";
    const AnalysisInput *input = &task->analysis->input;
    return (HistoryKey){input->histories, TOPIC,        job->source,
                        job->setup,       mended_among, input->policy};
}

const SurveyResult *survey_result_recall(const Task *task, const SourceJob *job)
{
    HistoryKey key = key_for(task, job);
    return history_recall(task->worker, &key);
}

void add_unit_inputs(FileList *inputs, const Task *task, const Translation *textual,
                     const Inclusion *inclusion)
{
    Worker *worker = task->worker;
    const Found *header = &(Found){inclusion->file, inclusion->file->folder};
    const Translation *alone = &unit_for(worker, header, textual->setup, MODE_TEXTUAL)->translation;
    if (alone->inclusions.items[0].closure != inclusion->closure) {
        vec_each (each, &alone->inclusions) {
            vec_push(&worker->job, inputs, each->file);
        }
    }
}

static FileList inputs_of(const Task *task, const SurveyResult *result, const Translation *textual)
{
    Arena *job = &task->worker->job;
    FileList inputs;
    vec_copy(job, &inputs, &textual->files);
    vec_each (verdict, &result->verdicts) {
        if (verdict->site.target != NO_INCLUSION) {
            add_unit_inputs(&inputs, task, textual,
                            &textual->inclusions.items[verdict->site.target]);
        }
    }
    return inputs;
}

void survey_result_remember(const Task *task, const SourceJob *job, const SurveyResult *result,
                            const Translation *textual)
{
    Arena *arena = &task->worker->arena;
    FileList inputs = inputs_of(task, result, textual);
    SurveyResult *kept = arena_new(arena, SurveyResult);
    *kept = (SurveyResult){.outline = {textual->main_file, textual->setup}, .traits = job->traits};
    vec_copy(arena, &kept->outline.inclusions, &textual->inclusions);
    vec_copy(arena, &kept->verdicts, &result->verdicts);
    vec_each (verdict, &kept->verdicts) {
        verdict->hazard = verdict->hazard ? hazard_copy(arena, verdict->hazard) : NULL;
    }

    HistoryKey key = key_for(task, job);
    history_add(task->worker, &key, &inputs, kept);
}
