// Verifies the repairs alone, before any include is converted. Added includes and guards leave the
// tokens as they are, but a guard's name can still draw a warning.
#include "rewrite/base/parallel.h"
#include "verify/variants.h"

typedef struct {
    Ban ban;             // its file is NULL when the repairs do no harm
    const char *failure; // why the run cannot go on, or NULL
} RepairVerdict;

typedef struct {
    const FixList *fixes; // one for each repaired file
    const VerifyInput *input;
    RepairVerdict *verdicts; // one for each command
    atomic_size_t done;
} RepairVerifier;

static void verify_command(void *context, size_t index, unsigned thread)
{
    RepairVerifier *verifier = context;
    const Run *run = verifier->input->run;
    Worker *worker = &run->engine->workers[thread];
    Variants variants = {&worker->job,
                         verifier->input,
                         "repair",
                         {&run->commands.items[index], .depth = CHECK_PROGRAM}};
    const Translation *source = translate_command(worker, variants.request.command);
    vec_each (file, source ? &source->files : &(FileList){0}) {
        Fix **fix =
            vec_find(each, verifier->fixes, string_equal((*each)->file->name, (*file)->name));
        if (fix) {
            vec_push(&worker->job, &variants.fixes, (TriedFix){*fix});
        }
    }

    Regression regression = {0};
    if (variants.fixes.count > 0) {
        variants.original = compile_variant(&variants, &worker->job, 0);
        regression = try_variant(&variants, variants.fixes.count);
    }

    RepairVerdict *verdict = &verifier->verdicts[index];
    if (regression.message) {
        const TriedFix *culprit = undo_by_bisection(&variants, regression);
        verdict->ban = (Ban){culprit->fix->file, string_format(&worker->arena, "not repaired: %s",
                                                               culprit->harm.message)};
    }
    verdict->failure = string_clone(&worker->arena, variants.failure);
    worker_end_job(worker);
    progress_tell(run->settings->progress, "verifying repairs", ++verifier->done,
                  run->commands.count);
}

int verify_header_fixes(BanList *bans, Arena *arena, const FixList *fixes, const VerifyInput *input,
                        Error *error)
{
    size_t count = fixes->count > 0 ? input->run->commands.count : 0;
    RepairVerdict *verdicts = arena_array(arena, RepairVerdict, count + 1);
    RepairVerifier verifier = {fixes, input, verdicts};
    parallel_for(count, input->run->settings->threads, verify_command, &verifier);

    int banned = 0;
    for (const RepairVerdict *verdict = verdicts; verdict < verdicts + count; verdict++) {
        if (verdict->failure) {
            return error_set(error, "%s", verdict->failure);
        }
        if (verdict->ban.file && !vec_any(ban, bans, ban->file == verdict->ban.file)) {
            vec_push(arena, bans,
                     (Ban){verdict->ban.file, string_clone(arena, verdict->ban.reason)});
            banned++;
        }
    }
    return banned;
}

int verify_repairs(Repairs *repairs, const Run *run, const CompileSettings *settings, Error *error)
{
    Arena *arena = &repairs->arena;
    FixList fixes = {0};
    vec_each (of_file, &repairs->by_change) {
        Fix fix = {FIX_REPLACE, of_file->items[0]->file};
        vec_each (repair, of_file) {
            vec_append(arena, &fix.edits, &(*repair)->edits);
        }
        vec_push(arena, &fixes, arena_copy(arena, &fix, sizeof(fix)));
    }
    VerifyInput input = {run, settings, .repairs = &(ChangeList){0}};
    return verify_header_fixes(&repairs->bans, arena, &fixes, &input, error);
}
