// Each round tries the sources that read a changed file. Keeping an include can make the rules keep
// others, so rounds go on until one takes nothing back. Compilations are cached by content, and a
// later round runs only those that have changed again.
#include "rules/verify/verify.h"

#include "rewrite/base/parallel.h"
#include "rules/verify/trial.h"

typedef struct {
    const VerifyInput *input;
    Rewrite rewrite;
    Arena *arenas; // one a thread, for trials
    Trial *trials; // one a command
    atomic_size_t done;
} Round;

static void run_trial(void *context, size_t index, unsigned thread)
{
    Round *round = context;
    const VerifyInput *input = round->input;
    Arena scratch = {0};
    StringList names = analysis_files_of(input->analysis, &scratch, index, thread);
    SourceRewrite rewrite = rewrite_of_source(&scratch, &round->rewrite, &names);
    if (rewrite.names.count > 0 &&
        input->is_wanted(input->wanted_context, rewrite.names.items[0])) {
        round->trials[index] =
            try_source(&round->arenas[thread], input, &input->commands->items[index], &rewrite);
    }
    arena_free(&scratch);
    input->progress(input->progress_context, "verifying", ++round->done, input->commands->count);
}

// Tells the analysis what the trials have found. Returns how many refusals there were, or -1.
static int apply_trials(const Round *round, Error *error)
{
    Analysis *analysis = round->input->analysis;
    int refusals = 0;
    for (size_t index = 0; index < round->input->commands->count; index++) {
        const Trial *trial = &round->trials[index];
        if (trial->failure) {
            return error_set(error, "%s", trial->failure);
        }
        if (trial->shortfall) {
            analysis_note_unverified(analysis, index, trial->shortfall);
        }
        vec_each (refusal, &trial->refusals) {
            analysis_refuse(analysis, refusal->include, refusal->header, refusal->message);
            refusals++;
        }
    }
    return refusals;
}

// Returns as apply_trials.
static int run_round(const VerifyInput *input, const Outcome *outcome, Error *error)
{
    Arena arena = {0};
    Round round = {input, rewrite_of_outcome(&arena, outcome),
                   arena_array(&arena, Arena, input->threads),
                   arena_array(&arena, Trial, input->commands->count)};
    parallel_for(input->commands->count, input->threads, run_trial, &round);
    int refusals = apply_trials(&round, error);

    for (unsigned thread = 0; thread < input->threads; thread++) {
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
        if (refusals > 0 && !analysis_settle(input->analysis)) {
            return error_set(error, "the rewrite fails to verify, and no include could be blamed");
        }
        *outcome = analysis_outcome(input->analysis);
        if (refusals == 0) {
            return 0;
        }
    }
}
