// Verifies the repairs alone, before any include is converted. They leave the tokens as they are,
// but a guard's name can still draw a warning.
#include "rewrite/base/parallel.h"
#include "verify/variants.h"

typedef struct {
    Ban ban;             // its file is NULL when the repairs do no harm
    const char *failure; // why the run cannot go on, or NULL
} RepairVerdict;

typedef struct {
    const Repairs *repairs;
    VerifyInput input;
    RepairVerdict *verdicts; // one for each command
    atomic_size_t done;
} RepairVerifier;

// Adds one fix for each repaired file that a source reads, with the edits of all its repairs.
static void add_fixes(Variants *variants, const Repairs *repairs, Worker *worker)
{
    const Command *command = variants->request.command;
    Flags flags = flags_read(&worker->job, command);
    const Found *source = search_source(worker, command->file);
    if (!source->file || flags.language != LANGUAGE_CXX) {
        return;
    }

    const Translation *textual = translate(worker, source, setup_for(worker, &flags), MODE_TEXTUAL);
    vec_each (file, &textual->files) {
        RepairList of_file = repairs_of_file(repairs, (*file)->name);
        Fix fix = {FIX_REPLACE};
        vec_each (repair, &of_file) {
            fix.file = (*repair)->file;
            vec_append(&worker->job, &fix.edits, &(*repair)->edits);
        }
        if (fix.file) {
            TriedFix tried = {arena_copy(&worker->job, &fix, sizeof(fix))};
            vec_push(&worker->job, &variants->fixes, tried);
        }
    }
}

static void verify_command(void *context, size_t index, unsigned thread)
{
    RepairVerifier *verifier = context;
    const Run *run = verifier->input.run;
    Worker *worker = &run->engine->workers[thread];
    Variants variants = {&worker->job,
                         &verifier->input,
                         "repair",
                         {&run->commands.items[index], .depth = CHECK_PROGRAM}};
    add_fixes(&variants, verifier->repairs, worker);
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

int verify_repairs(Repairs *repairs, const Run *run, const CompileSettings *settings, Error *error)
{
    size_t count = repairs->made.count > 0 ? run->commands.count : 0;
    RepairVerdict *verdicts = arena_array(&repairs->arena, RepairVerdict, count + 1);
    RepairVerifier verifier = {repairs, {run, settings, .repairs = &(ChangeList){0}}, verdicts};
    parallel_for(count, run->settings->threads, verify_command, &verifier);

    int banned = 0;
    for (const RepairVerdict *verdict = verdicts; verdict < verdicts + count; verdict++) {
        if (verdict->failure) {
            return error_set(error, "%s", verdict->failure);
        }
        if (verdict->ban.file && !vec_any(ban, &repairs->bans, ban->file == verdict->ban.file)) {
            vec_push(&repairs->arena, &repairs->bans,
                     (Ban){verdict->ban.file, string_clone(&repairs->arena, verdict->ban.reason)});
            banned++;
        }
    }
    return banned;
}
