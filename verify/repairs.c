// The repairs alone, before any include is converted. They leave the tokens as they are, but a
// guard's name can still draw a warning.
#include "rewrite/base/parallel.h"
#include "verify/regression.h"
#include "verify/variant.h"
#include "verify/verify.h"

typedef struct {
    Ban ban;             // its file is NULL when all is well
    const char *failure; // why the run cannot go on, or NULL
} Verdict;

typedef struct {
    const Repairs *repairs;
    const Run *run;
    const CompileSettings *settings;
    Verdict *verdicts; // one a command
    atomic_size_t done;
} Pass;

// The repaired files that a source reads.
static FileList repaired_files(const Pass *pass, Worker *worker, const Command *command)
{
    FileList files = {0};
    Flags flags = flags_read(&worker->job, command);
    const Found *source = search_source(worker, command->file);
    const Setup *setup =
        source->file && flags.language == LANGUAGE_CXX ? setup_for(worker, &flags) : NULL;
    if (!setup) {
        return files;
    }

    const Translation *textual = translate(worker, source, setup, MODE_TEXTUAL);
    vec_each (file, &textual->files) {
        RepairList of_file = repairs_of_file(pass->repairs, (*file)->name);
        if (of_file.count > 0) {
            vec_push(&worker->job, &files, of_file.items[0]->file);
        }
    }
    return files;
}

// With the repairs of the first `count` files made. Lines have the same numbers for every count.
static ChangeList variant(Arena *arena, const Repairs *repairs, const FileList *files, size_t count)
{
    Plan plan = {arena};
    for (size_t index = 0; index < files->count; index++) {
        File *file = files->items[index];
        Fix fix = {FIX_REPLACE, file};
        RepairList of_file = repairs_of_file(repairs, file->name);
        vec_each (repair, &of_file) {
            vec_each (edit, &(*repair)->edits) {
                vec_push(arena, &fix.edits, even_out(arena, file, *edit, index < count));
            }
        }
        plan_add(&plan, arena_copy(arena, &fix, sizeof(fix)));
    }
    return render_plan(arena, &plan);
}

// Finds the first file whose repairs do harm, by halves.
static int try_files(Verdict *verdict, const Pass *pass, Worker *worker, const Command *command,
                     const FileList *files, Error *error)
{
    Arena *arena = &worker->job;
    CheckResult original;
    ChangeList changes = variant(arena, pass->repairs, files, 0);
    if (compile_check(&original, arena, (CheckRequest){command, &changes, CHECK_PROGRAM},
                      pass->settings, error) != 0) {
        return -1;
    }

    size_t good = 0;
    for (size_t bad = files->count + 1, count = files->count; bad - good > 1;
         count = (good + bad) / 2) {
        CheckResult result;
        changes = variant(arena, pass->repairs, files, count);
        if (compile_check(&result, arena, (CheckRequest){command, &changes, CHECK_PROGRAM},
                          pass->settings, error) != 0) {
            return -1;
        }
        const char *harm =
            find_regression(arena, pass->run->settings->tree->root, "repair", &original, &result)
                .message;
        if (harm) {
            bad = count;
            verdict->ban = (Ban){files->items[count - 1],
                                 string_format(&worker->arena, "not repaired: %s", harm)};
        } else {
            good = count;
        }
    }
    return 0;
}

static void try_command(void *context, size_t index, unsigned thread)
{
    Pass *pass = context;
    Worker *worker = &pass->run->engine->workers[thread];
    const Command *command = &pass->run->commands.items[index];
    FileList files = repaired_files(pass, worker, command);
    Error error;
    if (files.count > 0 &&
        try_files(&pass->verdicts[index], pass, worker, command, &files, &error) != 0) {
        pass->verdicts[index].failure = string_clone(&worker->arena, error.message);
    }
    worker_end_job(worker);
    progress_tell(pass->run->settings->progress, "verifying repairs", ++pass->done,
                  pass->run->commands.count);
}

int verify_repairs(Repairs *repairs, const Run *run, const CompileSettings *settings, Error *error)
{
    size_t count = repairs->made.count > 0 ? run->commands.count : 0;
    Pass pass = {repairs, run, settings, arena_array(&repairs->arena, Verdict, count + 1)};
    parallel_for(count, run->settings->threads, try_command, &pass);

    int banned = 0;
    for (const Verdict *verdict = pass.verdicts; verdict < pass.verdicts + count; verdict++) {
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
