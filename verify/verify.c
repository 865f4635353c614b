// Each round tries the sources that read a changed file. Keeping an include can make the rules keep
// others, so rounds go on until one takes nothing back. Compilations are cached by content, and a
// later round runs only those that have changed again.
#include "verify/verify.h"

#include "rewrite/base/parallel.h"
#include "verify/variants.h"

typedef struct {
    const VerifyInput *input;
    const Plan *plan;
    VerifiedSource *sources; // one for each command
    atomic_size_t done;
    bool has_refusals;
} VerifyRound;

static void verify_source(void *context, size_t index, unsigned thread)
{
    VerifyRound *round = context;
    const Run *run = round->input->run;
    VerifiedSource *source = &round->sources[index];
    *source = (VerifiedSource){round->input, &run->commands.items[index],
                               &run->engine->workers[thread].arena};

    Arena scratch = {0};
    FileList files = analysis_files_of(run->analysis, &scratch, index, thread);
    verify_conversions(source, round->plan, &files);
    source->imports = analysis_doubted_imports(run->analysis, source->arena, &files);
    vec_keep(import, &source->imports, shard_has(round->input->shard, import->file->name));
    if (source->imports.count > 0 && !source->failure) {
        verify_imports(source);
    }
    arena_free(&scratch);
    progress_tell(run->settings->progress, "verifying", ++round->done, run->commands.count);
}

// Tells the analysis what the round has found.
static int apply_round(VerifyRound *round, Error *error)
{
    const Run *run = round->input->run;
    for (size_t index = 0; index < run->commands.count; index++) {
        const VerifiedSource *source = &round->sources[index];
        if (source->failure) {
            return error_set(error, "%s", source->failure);
        }
        if (source->warning) {
            analysis_note_unverified(run->analysis, index, source->warning);
        }
        vec_each (refusal, &source->refusals) {
            analysis_refuse(run->analysis, index, refusal->conversion, refusal->scope,
                            refusal->message);
            round->has_refusals = true;
        }
    }
    if (round->has_refusals) {
        return analysis_settle(run->analysis)
                   ? 0
                   : error_set(error,
                               "the rewrite fails to verify, and no include could be blamed");
    }

    // Only the last round has tried what will be written.
    for (size_t index = 0; index < run->commands.count; index++) {
        const VerifiedSource *source = &round->sources[index];
        if (source->conversions.count > 0) {
            analysis_accept(run->analysis, index, &source->conversions);
        }
        vec_each (import, &source->imports) {
            analysis_rule_on_import(run->analysis, index, import);
        }
    }
    return 0;
}

int verify_outcome(Outcome *outcome, const VerifyInput *input, Error *error)
{
    const Run *run = input->run;
    VerifiedSource *sources =
        arena_array(&run->engine->workers[0].arena, VerifiedSource, run->commands.count);
    for (;;) {
        VerifyRound round = {input, &outcome->plan, sources};
        parallel_for(run->commands.count, run->settings->threads, verify_source, &round);
        if (apply_round(&round, error) != 0) {
            return -1;
        }
        *outcome = analysis_outcome(run->analysis);
        if (!round.has_refusals) {
            return 0;
        }
    }
}
