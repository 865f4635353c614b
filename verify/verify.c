// Each round tries the sources that read a changed file. Keeping an include can make the rules keep
// others, so rounds go on until one takes nothing back. Compilations are cached by content, and a
// later round runs only those that have changed again.
#include "verify/verify.h"

#include "rewrite/base/parallel.h"
#include "verify/imports.h"
#include "verify/trial.h"

typedef struct {
    const VerifyInput *input;
    const Outcome *outcome;
    Arena *arenas; // one a thread, for trials
    Trial *trials; // one a command
    atomic_size_t done;
} Round;

static void run_trial(void *context, size_t index, unsigned thread)
{
    Round *round = context;
    const VerifyInput *input = round->input;
    Arena scratch = {0};
    FileList files = analysis_files_of(input->run->analysis, &scratch, index, thread);
    SourceRewrite rewrite = rewrite_of_source(&scratch, round->outcome, &files);
    const FixList *fixes = rewrite.conversions.count > 0 ? &rewrite.conversions : &rewrite.others;
    if (fixes->count > 0 && shard_has(input->shard, fixes->items[0]->file->name)) {
        round->trials[index] =
            try_source(&round->arenas[thread], input, &input->run->commands.items[index], &rewrite);
        vec_copy(&round->arenas[thread], &round->trials[index].conversions, &rewrite.conversions);
    }

    Trial *trial = &round->trials[index];
    Arena *arena = &round->arenas[thread];
    Error error;
    trial->imports = analysis_doubted_imports(input->run->analysis, arena, &files);
    vec_keep(import, &trial->imports, shard_has(input->shard, import->file->name));
    if (recheck_imports(&trial->imports, arena, input, &input->run->commands.items[index],
                        &error) != 0) {
        trial->failure = string_clone(arena, error.message);
    }
    arena_free(&scratch);
    progress_tell(input->run->settings->progress, "verifying", ++round->done,
                  input->run->commands.count);
}

// Tells the analysis what the trials have found. Returns how many refusals there were, or -1.
static int apply_trials(const Round *round, Error *error)
{
    Analysis *analysis = round->input->run->analysis;
    int refusals = 0;
    for (size_t index = 0; index < round->input->run->commands.count; index++) {
        const Trial *trial = &round->trials[index];
        if (trial->failure) {
            return error_set(error, "%s", trial->failure);
        }
        if (trial->shortfall) {
            analysis_note_unverified(analysis, index, trial->shortfall);
        }
        vec_each (refusal, &trial->refusals) {
            analysis_refuse(analysis, index, refusal->conversion, refusal->scope, refusal->message);
            refusals++;
        }
    }

    // Only the last round has tried what will be written.
    for (size_t index = 0; refusals == 0 && index < round->input->run->commands.count; index++) {
        const Trial *trial = &round->trials[index];
        if (trial->conversions.count > 0) {
            analysis_accept(analysis, index, &trial->conversions);
        }
        vec_each (import, &trial->imports) {
            analysis_rule_on_import(analysis, index, import);
        }
    }
    return refusals;
}

// Returns as apply_trials.
static int run_round(const VerifyInput *input, const Outcome *outcome, Error *error)
{
    Arena arena = {0};
    Round round = {input, outcome, arena_array(&arena, Arena, input->run->settings->threads),
                   arena_array(&arena, Trial, input->run->commands.count)};
    parallel_for(input->run->commands.count, input->run->settings->threads, run_trial, &round);
    int refusals = apply_trials(&round, error);

    for (unsigned thread = 0; thread < input->run->settings->threads; thread++) {
        arena_free(&round.arenas[thread]);
    }
    arena_free(&arena);
    return refusals;
}

int verify_outcome(Outcome *outcome, const VerifyInput *input, Error *error)
{
    for (;;) {
        int refusals = run_round(input, outcome, error);
        if (refusals < 0) {
            return -1;
        }
        if (refusals > 0 && !analysis_settle(input->run->analysis)) {
            return error_set(error, "the rewrite fails to verify, and no include could be blamed");
        }
        *outcome = analysis_outcome(input->run->analysis);
        if (refusals == 0) {
            return 0;
        }
    }
}
